"""`wingvan import`."""

from pathlib import Path
from typing import Annotated

import typer

import wingvan
from wingvan.cli.options import require_output
from wingvan.terminal import tell


def import_table(
    table: Annotated[Path, typer.Argument(metavar="FILE", help="A table of stops (CSV).")],
    out: Annotated[Path, typer.Option(help="The scenario file to write.")],
    streets: Annotated[Path | None, typer.Option(help="A street file. By default, a box around the stops.")] = None,
    start_time: Annotated[str, typer.Option(help="When the day's run starts.")] = "08:00",
    encoding: Annotated[str | None, typer.Option(help="The table's code page, such as cp1250, if not UTF-8.")] = None,
) -> None:
    """Make a scenario with the default fleet from a table of stops."""
    for source in filter(None, (table, streets)):
        require_output(out, source)
    scenario = wingvan.import_stops(table, streets, start_time=start_time, encoding=encoding, on_notice=tell)
    wingvan.save_scenario(scenario, out)
    customers, hubs = len(scenario.sites_of_kind("customer")), len(scenario.sites_of_kind("hub"))
    print(f"Wrote {out} with the default fleet. Customers: {customers}. Hubs: {hubs}.")
