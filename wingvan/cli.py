"""The `wingvan` command. Exit 0: done. Exit 1: `check` found a broken rule. Exit 2: bad input. Exit 3: our fault."""

import gc
import io
import json
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Literal, cast

import typer

import wingvan
from data.errors import InputError, WingvanError
from data.files import require_writable, write_atomically
from data.plan import Mode
from data.validation import validate_mode
from geo.travel import travel_notices
from wingvan.comparing import modes_to_compare
from wingvan.result import BrokenPlanError, Result
from wingvan.solving import DEFAULT_SECONDS
from wingvan.terminal import print_comparison, print_result, tell

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

ScenarioFile = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file (JSON).")]
Seconds = Annotated[float, typer.Option(help="Wall clock for the search of one mode.")]
Seed = Annotated[int, typer.Option(help="Seed of the search's random choices.")]
Rounds = Annotated[int | None, typer.Option(help="Rounds per worker instead of seconds: the same seed, the same plan.")]
Workers = Annotated[int | None, typer.Option(help="Searches side by side. By default, one per core.")]
TruckSolverName = Annotated[Literal["auto", "pyvrp", "ortools"], typer.Option(help="What solves trucks alone.")]


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="The dashboard's port on localhost.")] = None,
) -> None:
    """Plans deliveries by trucks with drones. With no command, opens the dashboard."""
    if context.invoked_subcommand is None:
        from wingvan.dashboard import serve

        serve(port)


@app.command()
def solve(
    scenario_file: ScenarioFile,
    mode: Annotated[Mode, typer.Option(help="How drones work with the trucks.")],
    out: Annotated[Path, typer.Option(help="The plan file to write.")],
    seconds: Seconds = DEFAULT_SECONDS,
    seed: Seed = 1,
    rounds: Rounds = None,
    workers: Workers = None,
    start: Annotated[Path | None, typer.Option(metavar="PLAN", help="A plan to improve on.")] = None,
    truck_solver: TruckSolverName = "auto",
    stats: Annotated[Path | None, typer.Option(help="A file for the search's rounds and times (JSON).")] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Search for a proof. Not available yet.")] = False,
) -> None:
    """Write one plan for one mode."""
    if exact:
        raise InputError("--exact: proofs are not available yet. Leave it out to get the best plan found.")
    scenario = wingvan.load_scenario(scenario_file)
    start_plan = wingvan.load_plan(start) if start else None
    validate_mode(scenario, mode)
    for output in filter(None, (out, stats)):
        _require_output(output, scenario_file)
    result = wingvan.solve(
        scenario,
        mode,
        seconds=seconds,
        seed=seed,
        rounds=rounds,
        workers=workers,
        start=start_plan,
        truck_solver=truck_solver,
        on_notice=tell,
    )
    wingvan.save_plan(result.plan, out)
    if stats:
        write_atomically(stats, json.dumps(asdict(result.effort)))
    _tell_all(travel_notices(scenario))
    print_result(result)


@app.command()
def compare(
    scenario_file: ScenarioFile,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for each mode's .json, .csv and .html.")],
    modes: Annotated[
        str | None, typer.Option(metavar="a,b", help="By default hub (if there are hubs) and sidekick.")
    ] = None,
    seconds: Seconds = DEFAULT_SECONDS,
    seed: Seed = 1,
    rounds: Rounds = None,
    workers: Workers = None,
    truck_solver: TruckSolverName = "auto",
) -> None:
    """Compare trucks alone with drone modes."""
    from wingvan.map_page import map_html

    scenario = wingvan.load_scenario(scenario_file)
    named = None if modes is None else [cast(Mode, name.strip()) for name in modes.split(",")]
    chosen = modes_to_compare(scenario, named)
    for mode in chosen:
        validate_mode(scenario, mode)
    for name in (f"{mode}.{suffix}" for mode in chosen for suffix in ("json", "csv", "html")):
        _require_output(out / name, scenario_file)
    comparison = wingvan.compare(
        scenario,
        chosen,
        seconds=seconds,
        seed=seed,
        rounds=rounds,
        workers=workers,
        truck_solver=truck_solver,
        on_notice=tell,
    )
    for mode, result in comparison.results.items():
        wingvan.save_plan(result.plan, out / f"{mode}.json")
        write_atomically(out / f"{mode}.csv", wingvan.routes_csv(result))
        write_atomically(out / f"{mode}.html", map_html(result))
    _tell_all(comparison.notices)
    print_comparison(comparison)


@app.command()
def check(
    scenario_file: ScenarioFile, plan_file: Annotated[Path, typer.Argument(metavar="PLAN", help="A plan file (JSON).")]
) -> None:
    """Name every rule that a plan breaks, or give its figures."""
    scenario, plan = wingvan.load_scenario(scenario_file), wingvan.load_plan(plan_file)
    report = wingvan.check(scenario, plan)
    if report.violations or report.schedule is None or report.figures is None:
        print("\n".join(report.violations))
        raise typer.Exit(1)
    print("The plan keeps every rule.")
    print_result(Result(scenario, plan, report.schedule, report.figures))


@app.command()
def matrix(scenario_file: ScenarioFile, out: Annotated[Path, typer.Option(help="The scenario file to write.")]) -> None:
    """Write a scenario again with its distances and times, so that it needs no street data."""
    scenario = wingvan.load_scenario(scenario_file)
    _require_output(out, scenario_file)
    wingvan.save_scenario(wingvan.freeze(scenario), out)
    _tell_all(travel_notices(scenario))
    print(f"Wrote {out}: distances and times between {len(scenario.sites)} sites.")


@app.command("import")
def import_table(
    table: Annotated[Path, typer.Argument(metavar="FILE", help="A table of stops (CSV).")],
    out: Annotated[Path, typer.Option(help="The scenario file to write.")],
    streets: Annotated[Path | None, typer.Option(help="A street file. By default, a box around the stops.")] = None,
    start_time: Annotated[str, typer.Option(help="When the day's run starts.")] = "08:00",
    encoding: Annotated[str | None, typer.Option(help="The table's code page, such as cp1250, if not UTF-8.")] = None,
) -> None:
    """Make a scenario with the default fleet from a table of stops."""
    for source in filter(None, (table, streets)):
        _require_output(out, source)
    scenario = wingvan.import_stops(table, streets, start_time=start_time, encoding=encoding, on_notice=tell)
    wingvan.save_scenario(scenario, out)
    customers, hubs = len(scenario.sites_of_kind("customer")), len(scenario.sites_of_kind("hub"))
    print(f"Wrote {out} with the default fleet. Customers: {customers}. Hubs: {hubs}.")


def _require_output(out: Path, source: Path) -> None:
    if out.resolve() == source.resolve():
        raise InputError(f"--out: writing {out} would replace the input. Choose another name.")
    require_writable(out)


def _tell_all(notices: list[str]) -> None:
    for notice in notices:
        tell(notice)


def run(arguments: list[str] | None = None) -> int:
    """Run a command and return its exit code. Whatever goes wrong ends in one message, not a traceback."""
    try:
        return app(arguments, prog_name="wingvan", standalone_mode=False) or 0
    except WingvanError as error:
        tell(str(error))
        return 3 if isinstance(error, BrokenPlanError) else 2
    except typer.TyperException as error:
        tell(" ".join(error.format_message().split()))
        return 2
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except Exception as error:
        if os.environ.get("WINGVAN_DEBUG"):
            raise
        tell(f"A fault in Wingvan ({type(error).__name__}: {error}). Set WINGVAN_DEBUG=1 to see where.")
        return 3


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console's code page may lack a site's letters
    code = run()
    gc.freeze()  # or Python would walk through all of Numba's objects before it exits
    sys.exit(code)
