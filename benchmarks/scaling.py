"""`python -m benchmarks.scaling SCENARIO`: how the time of one round grows with the number of customers."""

from pathlib import Path
from typing import Annotated

import typer

import wingvan
from data.plan import Mode


def main(
    scenario_file: Annotated[Path, typer.Argument(help="A large scenario on a plane or on streets.")],
    mode: Mode = "sidekick",
    sizes: Annotated[str, typer.Option(help="Each run keeps the first so many customers.")] = "100,300,1000",
    seconds: float = 5,
) -> None:
    scenario = wingvan.load_scenario(scenario_file)
    docks = [site for site in scenario.sites if site.kind != "customer"]
    print("| Customers | Microseconds a round |\n| ---: | ---: |")
    for size in sizes.split(","):
        customers = scenario.sites_of_kind("customer")[: int(size)]
        effort = wingvan.solve(scenario.model_copy(update={"sites": docks + customers}), mode, seconds=seconds).effort
        print(f"| {len(customers)} | {1e6 * effort.seconds * effort.threads / effort.rounds:.1f} |")


if __name__ == "__main__":
    typer.run(main)
