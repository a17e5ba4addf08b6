"""`wingvan` with no command."""

from typing import Annotated

import typer

from wingvan.cli.study_command import Scheduler


def dashboard(
    context: typer.Context,
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="The dashboard's port on localhost.")] = None,
    scheduler: Scheduler = None,
) -> None:
    """Plans deliveries by trucks with drones. With no command, opens the dashboard."""
    if context.invoked_subcommand is None:
        from wingvan.dashboard import serve

        serve(port, scheduler)
