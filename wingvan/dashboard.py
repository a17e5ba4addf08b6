"""Starts the dashboard's server."""

import os
import socket
import sys
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from threading import Thread, Timer
from typing import Any

from data.errors import InputError, WingvanError
from wingvan.runs import start_warm_up
from wingvan.study_run import SCHEDULER_VARIABLE

APP = Path(__file__).parent.parent / "app.py"
FIRST_MAP_SECONDS = 3.0

# Given as flags because an installed copy has no .streamlit/config.toml. A test keeps the two alike.
OPTIONS: dict[str, Any] = {
    "server.address": "localhost",
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    "runner.magicEnabled": False,
    "theme.baseFontSize": 15,
    "theme.light.primaryColor": "#0f766e",
    "theme.light.textColor": "#1f2937",
    "theme.light.secondaryBackgroundColor": "#f3f5f6",
    "theme.dark.primaryColor": "#0d9488",
    "theme.dark.textColor": "#e5e9ee",
    "theme.dark.backgroundColor": "#10151b",
    "theme.dark.secondaryBackgroundColor": "#1e2630",
}


def serve(port: int | None = None, scheduler: str | None = None) -> None:
    """Serves the dashboard on localhost until interrupted. Without a port, the first free one from 8501 is used."""
    if port is not None:
        _require_free(port)
    if scheduler:
        os.environ[SCHEDULER_VARIABLE] = scheduler
    from streamlit.web import bootstrap

    options = {**OPTIONS, "server.port": port, "server.headless": not _can_open_browser()}
    bootstrap.load_config_options(options)
    Thread(target=_get_ready, name="wingvan-start-up", daemon=True).start()
    bootstrap.run(str(APP), False, [], options)


@cache
def warm_up_soon() -> None:
    """Not at once: compiling holds the interpreter's lock, which the server needs to deliver the first map."""
    timer = Timer(FIRST_MAP_SECONDS, start_warm_up)
    timer.daemon = True
    timer.start()


def _get_ready() -> None:
    """Does the first page's slow work while the browser is still starting."""
    import_module("geo.maps.document")
    with suppress(WingvanError):  # the page meets the same fault, and shows it
        import_module("wingvan.areas").ready_scenario()
    warm_up_soon()


def _can_open_browser() -> bool:
    has_screen = sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    return has_screen and sys.stdout.isatty()


def _require_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"--port: port {port} is in use or not allowed. Choose another.") from error
