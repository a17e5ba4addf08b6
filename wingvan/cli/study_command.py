"""What the study commands share: their options, their files, and their progress on the terminal."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from data.errors import WingvanError
from data.files import is_stream, require_writable, write_atomically
from wingvan.cli.interrupt import stopping_on_ctrl_c
from wingvan.cli.options import require_output
from wingvan.studies.report import report_html
from wingvan.studies.study import Study
from wingvan.terminal import print_table, tell

AnyStudy = TypeVar("AnyStudy", bound=Study)

TableOut = Annotated[Path, typer.Option(metavar="FILE.csv", help="The main table. Any others are written beside it.")]
Seconds = Annotated[float, typer.Option(help="Search time on one core for each scenario and mode.")]
Rounds = Annotated[int | None, typer.Option(help="Rounds instead of seconds: the same seed, the same results.")]
Workers = Annotated[int | None, typer.Option(help="Runs side by side. By default, one per core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster at this address.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Also write a report with charts and maps.")]
Fresh = Annotated[bool, typer.Option("--fresh", help="Forget the runs that an earlier call finished.")]

_MOST_WRITING_SHARE = 0.05  # of the time; a large table is rewritten less often than results arrive


class FailedRunsError(WingvanError):
    """Some runs failed. The others were written."""


@dataclass
class StudyCommand:
    source: Path
    out: Path
    seconds: float
    rounds: int | None
    seed: int
    workers: int | None
    scheduler: str | None
    report: Path | None
    fresh: bool
    _next_write: float = 0.0

    def run(self, make: Callable[..., AnyStudy], tables_shown: int = 1) -> AnyStudy:
        for output in filter(None, (self.out, self.report)):
            require_output(output, self.source)
        folder = None if is_stream(self.out) else self.out.with_name(f"{self.out.stem}.runs")
        for file in folder.glob("*-*.json") if folder and self.fresh else []:
            file.unlink()
        if folder and folder.exists():
            require_writable(folder / "run.json")
        budget = {"seconds": self.seconds, "rounds": self.rounds, "seed": self.seed, "workers": self.workers}
        with stopping_on_ctrl_c() as stop:
            study = make(
                **budget, scheduler=self.scheduler, folder=folder, stop=stop, on_progress=self._keep, on_notice=tell
            )
            self._finish(study, tables_shown)
        if failures := study.progress.failures:
            raise FailedRunsError(f"{failures[0]} Run the same command again to retry only what failed.")
        return study

    def _keep(self, study: Study) -> None:
        if sys.stderr.isatty():
            print(f"\r{study.progress.words}\x1b[K", end="", file=sys.stderr, flush=True)
        if study.progress.done and not is_stream(self.out) and (began := time.monotonic()) >= self._next_write:
            self._write_tables(study)
            self._next_write = began + (time.monotonic() - began) / _MOST_WRITING_SHARE

    def _finish(self, study: Study, tables_shown: int) -> None:
        tell(("\r\x1b[K" if sys.stderr.isatty() else "") + f"{study.progress.words}.")
        self._write_tables(study)
        if self.report:
            write_atomically(self.report, report_html(study))
        if is_stream(self.out):
            return
        print(study.answer)
        for table in study.tables[:tables_shown]:
            if table.rows:
                print()
                print_table([table.header, *table.lines])

    def _write_tables(self, study: Study) -> None:
        main, *others = study.tables
        write_atomically(self.out, main.csv())
        for table in [] if is_stream(self.out) else others:
            write_atomically(self.out.with_name(f"{self.out.stem}-{table.name}.csv"), table.csv())
