"""What one browser tab is working on. It outlives every rerun and every change of page."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple
from uuid import uuid4

import streamlit as st

from data.errors import WingvanError
from data.plan import MODES, Mode
from data.scenario import Scenario
from geo.places import Place
from geo.polygon_files import NamedShape
from pages.parts import text
from wingvan.areas import ready_scenario
from wingvan.comparison import Comparison
from wingvan.job import Job
from wingvan.proof_run import ProofRun
from wingvan.result import with_labels
from wingvan.runs import ComparisonRun
from wingvan.study_run import StudyKind, StudyRun
from wingvan.table_draft import TableDraft
from wingvan.variant import Variant

if TYPE_CHECKING:
    from solver.optimise import TruckSolver

STATE_KEY = "workspace"
SECONDS_PER_MODE = 3.0
SECONDS_PER_PROOF = 20


class AwaitedFile(NamedTuple):
    scenario: Scenario
    file_name: str


class Pending(NamedTuple):
    job: Job
    then: Callable[[Any], None]


class Boundary(NamedTuple):
    name: str
    polygons: list[NamedShape]


@dataclass
class Workspace:
    scenario: Scenario
    sample: Scenario  # what it opened on
    area_key: str = field(default_factory=lambda: uuid4().hex)  # changes when the maps should start afresh
    last_map_edit: int = 0
    mode_choices: dict[Mode, bool] = field(default_factory=dict)  # only what the user ticked or cleared
    seconds_per_mode: float = SECONDS_PER_MODE
    truck_solver: "TruckSolver" = "auto"
    run: ComparisonRun | None = None
    proof_run: ProofRun | None = None  # the latest on the plans of `run`
    proof_mode: Mode | None = None
    proof_seconds: int = SECONDS_PER_PROOF
    comparison_shown: Comparison | None = None  # once a proof has moved on from it, the page is drawn again
    variants: list[Variant] = field(default_factory=list)
    variant_runs: dict[str, ComparisonRun] = field(default_factory=dict)  # by name, while they are solved
    studies: dict[StudyKind, StudyRun] = field(default_factory=dict)  # the latest of each kind
    inputs: dict[str, Any] = field(default_factory=dict)  # of the forms that are no part of the scenario
    awaited: AwaitedFile | None = None
    previous: Scenario | None = None  # what the last new area, table or file replaced
    pending: Pending | None = None
    places: list[Place] = field(default_factory=list)  # to choose from
    boundary: Boundary | None = None  # whose polygons are to choose from
    draft: TableDraft | None = None
    message: tuple[text.Tone, str] | None = None

    @property
    def is_untouched(self) -> bool:
        return self.scenario is self.sample and self.run is None and self.draft is None

    @property
    def comparison(self) -> Comparison | None:
        """With all that proofs have added to it."""
        latest = self.proof_run or self.run
        return latest.comparison if latest else None

    @property
    def drone_modes(self) -> list[Mode]:
        chosen = {"hub": bool(self.scenario.sites_of_kind("hub")), "sidekick": True, **self.mode_choices}
        return [mode for mode in MODES if chosen.get(mode)]

    @property
    def run_is_out_of_date(self) -> bool:
        if self.run is None:
            return False
        return with_labels(self.run.scenario, self.scenario) != self.scenario or self.run.modes[1:] != self.drone_modes

    @property
    def current_comparison(self) -> Comparison | None:
        """Only if it is one of the present scenario."""
        comparison = self.comparison
        return comparison.relabelled(self.scenario) if comparison and not self.run_is_out_of_date else None

    def compare(self, scenario: Scenario) -> ComparisonRun:
        return ComparisonRun(scenario, self.drone_modes, seconds=self.seconds_per_mode, truck_solver=self.truck_solver)

    def open(self, scenario: Scenario) -> None:
        self.previous = self.scenario
        self.scenario, self.area_key, self.awaited = scenario, uuid4().hex, None

    def await_street_file(self, scenario: Scenario, file_name: str) -> None:
        self.awaited = AwaitedFile(scenario, file_name)


# A reloaded page is a new tab to Streamlit, so the server holds on to the work that was last in use.
_last_used: Workspace | None = None


def is_open() -> bool:
    return STATE_KEY in st.session_state


def open_workspace() -> None:
    global _last_used
    if not is_open():
        try:
            sample = ready_scenario()
        except WingvanError as error:
            text.note("error", str(error))
            st.stop()
        st.session_state[STATE_KEY] = Workspace(sample, sample)
    if not workspace().is_untouched:
        _last_used = workspace()


def earlier_work() -> Workspace | None:
    """What another tab, or this one before a reload, was working on; None once this tab has work of its own."""
    return _last_used if workspace().is_untouched else None


def resume(earlier: Workspace) -> None:
    """Takes a copy, since the other tab may still be open."""
    st.session_state[STATE_KEY] = replace(
        earlier,
        mode_choices=dict(earlier.mode_choices),
        last_map_edit=workspace().last_map_edit,
        message=None,
        pending=None,
    )


def workspace() -> Workspace:
    return st.session_state[STATE_KEY]


@contextmanager
def reporting_errors(keep_message: bool = False) -> Iterator[None]:
    """Wraps one action of the user's. Its error becomes the page's message, which stays until their next action."""
    space = workspace()
    space.message = space.message if keep_message else None
    try:
        yield
    except WingvanError as error:
        space.message = ("error", str(error))
