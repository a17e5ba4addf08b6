"""The measurements as the Markdown tables that the manual shows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.baselines import BASELINES
from benchmarks.cases import Batch, Case
from benchmarks.measure import Measurement

_SAME_PERCENT = 0.01  # published values are rounded


@dataclass(frozen=True)
class Outcome:
    case: Case
    runs: list[Measurement]  # one for each seed
    baselines: dict[str, float | None]

    @property
    def objective(self) -> float:
        return fmean(run.objective for run in self.runs)


Measured = Sequence[tuple[Batch, list[Outcome]]]


def tables(measured: Measured) -> str:
    quality = ["Suite", "Cases", "Seconds", "Mean value", "To reference", "To published", "Optima found", "Seed spread"]
    speed = ["Suite", "Rounds a second, per core", "First plan, s", "Longest command, s", "Peak memory, MB"]
    parts = [
        markdown(quality, [_quality_row(batch, outcomes) for batch, outcomes in measured]),
        markdown(speed, [_speed_row(batch, outcomes) for batch, outcomes in measured]),
    ]
    if trucks := [_baseline_row(batch, outcomes) for batch, outcomes in measured if outcomes[0].baselines]:
        parts.append(markdown(["Suite", "Wingvan", *BASELINES, "Cases where OR-Tools is better"], trucks))
    return "\n\n".join(parts) + "\n"


def markdown(heads: list[str], rows: list[list[str]]) -> str:
    lines = [heads, ["---"] + ["---:"] * (len(heads) - 1), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _percent(value: float, target: float) -> float:
    return 100 * (value / target - 1)


def _mean_gap(pairs: Iterable[tuple[float | None, float | None]]) -> str:
    gaps = [_percent(value, target) for value, target in pairs if value is not None and target]
    return f"{round(fmean(gaps), 2) + 0.0:+.2f}%" if gaps else ""


def _quality_row(batch: Batch, outcomes: list[Outcome]) -> list[str]:
    found = [_percent(o.objective, o.case.optimum) <= _SAME_PERCENT for o in outcomes if o.case.optimum]
    values = [[run.objective for run in outcome.runs] for outcome in outcomes]
    unserved = sum(run.unserved for outcome in outcomes for run in outcome.runs)
    return [
        batch.title + (f" ({unserved} customers unserved)" if unserved else ""),
        str(len(outcomes)),
        f"{batch.seconds:g}",
        f"{fmean(outcome.objective for outcome in outcomes):.2f}",
        _mean_gap((outcome.objective, outcome.case.reference) for outcome in outcomes),
        _mean_gap((outcome.objective, outcome.case.published) for outcome in outcomes),
        f"{sum(found)} of {len(found)}" if found else "",
        f"{max(_percent(max(seeds), min(seeds)) for seeds in values):.2f}%" if batch.seeds > 1 else "",
    ]


def _speed_row(batch: Batch, outcomes: list[Outcome]) -> list[str]:
    runs = [run for outcome in outcomes for run in outcome.runs]
    return [
        batch.title,
        f"{round(fmean(run.rounds_per_second for run in runs), -3):,.0f}",
        f"{max(run.first_plan_seconds for run in runs):.1f}",
        f"{max(run.wall_seconds for run in runs):.1f}",
        f"{max(run.peak_mb for run in runs):.0f}",
    ]


def _baseline_row(batch: Batch, outcomes: list[Outcome]) -> list[str]:
    """Gaps to the published values or, where there are none, to Wingvan's."""
    targets = [outcome.case.published or outcome.objective for outcome in outcomes]
    cells = [batch.title, _mean_gap(zip((outcome.objective for outcome in outcomes), targets, strict=True))]
    for name in BASELINES:
        values = [outcome.baselines[name] for outcome in outcomes]
        failures = f" (no full plan for {values.count(None)})" if None in values else ""
        cells.append(_mean_gap(zip(values, targets, strict=True)) + failures)
    lost = [o for o in outcomes if _percent(o.objective, o.baselines["OR-Tools"] or o.objective) > _SAME_PERCENT]
    return [*cells, str(len(lost))]
