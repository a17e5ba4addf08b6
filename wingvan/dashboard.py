"""Starts the dashboard's server."""

import os
import socket
import sys
from pathlib import Path
from typing import Any

from data.errors import InputError

APP = Path(__file__).parent.parent / "app.py"

# Given as flags because an installed copy has no .streamlit/config.toml. A test keeps the two alike.
OPTIONS: dict[str, Any] = {
    "server.address": "localhost",
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    "runner.magicEnabled": False,
    "theme.base": "light",
    "theme.primaryColor": "#0f766e",
    "theme.textColor": "#1f2937",
    "theme.secondaryBackgroundColor": "#f3f5f6",
    "theme.baseFontSize": 15,
}


def serve(port: int | None = None) -> None:
    """Serves the dashboard on localhost until interrupted. Without a port, the first free one from 8501 is used."""
    if port is not None:
        _require_free(port)
    from streamlit.web import bootstrap

    options = {**OPTIONS, "server.port": port, "server.headless": not _can_open_browser()}
    bootstrap.load_config_options(options)
    bootstrap.run(str(APP), False, [], options)


def _can_open_browser() -> bool:
    has_screen = sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))
    return has_screen and sys.stdout.isatty()


def _require_free(port: int) -> None:
    try:
        socket.create_server(("localhost", port)).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"--port: port {port} is in use or not allowed. Choose another.") from error
