"""Folders of scenarios, and the values that their plans are held against."""

import csv
from dataclasses import dataclass
from pathlib import Path

import wingvan
from data.errors import InputError
from data.plan import MODES, Mode


@dataclass(frozen=True)
class Case:
    path: Path
    mode: Mode
    reference: float | None  # the value of the plan of the same name in `plans/`
    published: float | None  # from `published.csv`, beside the suite's folder
    optimum: float | None  # either of them, if it is proved


@dataclass(frozen=True)
class Batch:
    """One row of the table."""

    title: str
    cases: list[Case]
    seconds: float
    seeds: int


def read_batch(folder: Path, patterns: str, seconds: float, seeds: int, every: int, note: str = "") -> Batch:
    mode = next((mode for mode in MODES if folder.name.split("-")[0] == mode), None)
    if mode is None:
        raise InputError(f"{folder}: its name must start with the mode to solve in, as in sidekick-monday.")
    paths = sorted({path for pattern in patterns.split() for path in folder.glob(f"{pattern}.json")})[::every]
    if not paths:
        raise InputError(f"{folder}: holds no scenario that matches {patterns}.")
    published = _published(folder)
    cases = [_case(path, mode, published.get(path.stem)) for path in paths]
    return Batch(f"`{folder.name}` {note}".strip(), cases, seconds, seeds)


def read_programme(programme: Path, root: Path, every: int) -> list[Batch]:
    return [
        read_batch(root / row["suite"], row["cases"], float(row["seconds"]), int(row["seeds"]), every, row["note"])
        for row in _rows(programme)
    ]


def _rows(table: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(table.read_text("utf-8").splitlines()))


def _published(folder: Path) -> dict[str, dict[str, str]]:
    table = folder.parent / "published.csv"
    return {row["case"]: row for row in _rows(table) if row["suite"] == folder.name} if table.exists() else {}


def _case(path: Path, mode: Mode, row: dict[str, str] | None) -> Case:
    published = float(row["value"]) if row else None
    optimum = published if row and row["kind"] == "optimum" else None
    plan_file = path.parent / "plans" / path.name
    if not plan_file.exists():
        return Case(path, mode, None, published, optimum)
    plan = wingvan.load_plan(plan_file)
    return Case(path, mode, plan.objective, published, plan.objective if plan.status == "optimal" else optimum)
