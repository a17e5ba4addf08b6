"""`wingvan sweep` and its siblings."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import wingvan
from data.errors import InputError
from data.files import read_bytes
from data.plan import Mode
from data.scenario import Scenario, Site
from wingvan.cli.options import MODE_HELP, Modes, ScenarioFile, Seed, mode_list, require_output
from wingvan.cli.study_command import Fresh, Report, Rounds, Scheduler, Seconds, StudyCommand, TableOut, Workers
from wingvan.importing import read_hub_candidates
from wingvan.studies.many_days import DEFAULT_DAYS, DEFAULT_SHARE_PERCENT
from wingvan.studies.options import DEFAULT_SECONDS
from wingvan.studies.sensitivity import DEFAULT_CHANGE_PERCENT

DroneMode = Annotated[Mode, typer.Option(help=MODE_HELP)]


def sweep(
    scenario_file: ScenarioFile,
    vary: Annotated[
        list[str],
        typer.Option(metavar="SETTING=a,b", help="Such as drones.endurance_min=10,20,30. Repeat it for each."),
    ],
    out: TableOut,
    modes: Modes = None,
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Solve every combination of some settings' values."""
    study = partial(wingvan.sweep, wingvan.load_scenario(scenario_file), _varied(vary), mode_list(modes))
    StudyCommand(scenario_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study)


def break_even(
    scenario_file: ScenarioFile,
    out: TableOut,
    mode: DroneMode = "sidekick",
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Find the cost per drone, and per flight, at which the saving ends."""
    study = partial(wingvan.break_even, wingvan.load_scenario(scenario_file), mode)
    StudyCommand(scenario_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study)


def sensitivity(
    scenario_file: ScenarioFile,
    out: TableOut,
    mode: DroneMode = "sidekick",
    change_percent: Annotated[float, typer.Option(help="By how much each amount changes.")] = DEFAULT_CHANGE_PERCENT,
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Find the settings that move the saving most."""
    study = partial(wingvan.sensitivity, wingvan.load_scenario(scenario_file), mode, change_percent)
    StudyCommand(scenario_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study)


def hubs(
    scenario_file: ScenarioFile,
    out: TableOut,
    count: Annotated[int, typer.Option(help="The most hubs to choose.")] = 2,
    candidates: Annotated[
        Path | None, typer.Option(help="A table of candidate sites, instead of the scenario's hubs.")
    ] = None,
    places: Annotated[int, typer.Option(min=0, help="Add so many candidates from the streets.")] = 0,
    adopt: Annotated[
        Path | None, typer.Option(metavar="SCENARIO", help="Write the scenario with the best hubs.")
    ] = None,
    mode: DroneMode = "hub",
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Propose the best sites for one hub, for two, and so on."""
    scenario = wingvan.load_scenario(scenario_file)
    for output, source in ((adopt, scenario_file), (adopt, candidates), (out, candidates)):
        if output and source:
            require_output(output, source)
    study = partial(wingvan.site_hubs, scenario, count, _candidates(scenario, candidates, places), mode)
    siting = StudyCommand(scenario_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study)
    if adopt:
        wingvan.save_scenario(siting.best.scenario, adopt)


def days(
    scenario_file: ScenarioFile,
    out: TableOut,
    count: Annotated[int, typer.Option(help="How many days to draw.")] = DEFAULT_DAYS,
    share_percent: Annotated[
        float, typer.Option(help="The share of the customers that order each day.")
    ] = DEFAULT_SHARE_PERCENT,
    new_places: Annotated[
        bool, typer.Option("--new-places", help="Put each day's customers elsewhere in the area.")
    ] = False,
    modes: Modes = None,
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Repeat the comparison over seeded draws of the customers."""
    scenario = wingvan.load_scenario(scenario_file)
    study = partial(wingvan.many_days, scenario, count, mode_list(modes), share_percent, new_places)
    StudyCommand(scenario_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study)


def variants(
    first_file: Annotated[Path, typer.Argument(metavar="FIRST", help="A scenario file.")],
    second_file: Annotated[Path, typer.Argument(metavar="SECOND", help="A variant of it.")],
    out: TableOut,
    mode: DroneMode = "sidekick",
    seconds: Seconds = DEFAULT_SECONDS,
    rounds: Rounds = None,
    seed: Seed = 1,
    workers: Workers = None,
    scheduler: Scheduler = None,
    report: Report = None,
    fresh: Fresh = False,
) -> None:
    """Solve two variants of a day, and list what differs."""
    first, second = wingvan.load_scenario(first_file), wingvan.load_scenario(second_file)
    require_output(out, second_file)
    names = (first_file.stem, second_file.stem) if first.name == second.name else None
    study = partial(wingvan.compare_variants, first, second, mode, names)
    StudyCommand(first_file, out, seconds, rounds, seed, workers, scheduler, report, fresh).run(study, tables_shown=3)


def _varied(options: list[str]) -> dict[str, list[float]]:
    vary: dict[str, list[float]] = {}
    for option in options:
        path, _, values = (part.strip() for part in option.partition("="))
        if path in vary:
            raise InputError(f"--vary: {path} is given twice.")
        try:
            vary[path] = [float(value) for value in values.split(",")]
        except ValueError as error:
            raise InputError(
                f"--vary {option}: must be a setting and numbers, such as drones.endurance_min=10,20,30."
            ) from error
    return vary


def _candidates(scenario: Scenario, table: Path | None, places: int) -> list[Site]:
    own = read_hub_candidates(scenario, read_bytes(table), str(table)) if table else scenario.sites_of_kind("hub")
    if not places:
        return own
    with_own = scenario.model_copy(update={"sites": [*scenario.sites, *own]})  # so that the new ids are free
    return [*own, *wingvan.propose_places(with_own, places)]
