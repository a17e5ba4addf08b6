"""Widgets whose values are part of the user's work, and so outlast a change of page."""

from collections.abc import Collection
from typing import Any

import streamlit as st

from pages.parts.bound import bind
from pages.parts.workspace import workspace


def kept(name: str, default: Any, allowed: Collection[Any] | None = None) -> dict[str, Any]:
    """The keywords that make a widget keep its value. One that is no longer `allowed` gives way to the default."""
    value = workspace().inputs.get(name, default)
    if allowed is not None and value not in allowed:
        value = default
    return {"key": bind(name, value), "on_change": _store, "args": (name,)}


def in_workspace(name: str, value: Any) -> dict[str, Any]:
    """Likewise, for a widget that shows `value` and sets the workspace's own field `name`."""
    return {"key": bind(name, value), "on_change": lambda: setattr(workspace(), name, st.session_state[name])}


def _store(name: str) -> None:
    workspace().inputs[name] = st.session_state[name]
