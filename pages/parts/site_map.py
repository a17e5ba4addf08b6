"""The map on which sites are placed, moved and deleted."""

from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import text
from pages.parts.workspace import reporting_errors, workspace
from wingvan import edits
from wingvan.site_map import editor_page, site_marks

HEIGHT_PX = 720
BRIDGE_KEY = "site_map_bridge"
BRIDGE_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
TOOLS = {
    "move": (":material/open_with: Move", "Drag a site to move it. Pick a tool to add or delete sites."),
    "customer": (":material/add_circle: Customer", "Click the map to add a customer."),
    "hub": (":material/hub: Hub", "Click the map to add a docking hub."),
    "depot": (":material/warehouse: Depot", "Click the map to put the depot there."),
    "delete": (":material/delete: Delete", "Click a customer or hub to delete it."),
}


def show() -> None:
    space = workspace()
    tool = _pick_tool()
    with st.container(key="site_map", gap=None):
        st.iframe(_page(), height=HEIGHT_PX, alt="Map of the sites")
        bridge = st.components.v2.component(BRIDGE_KEY, js=BRIDGE_SCRIPT)
        marks = [vars(mark) for mark in site_marks(space.scenario)]
        data = {"tool": tool, "sites": marks, "applied": space.last_map_edit}
        bridge(key=BRIDGE_KEY, data=data, on_edits_change=_apply_edits)


def _pick_tool() -> str | None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if workspace().scenario.travel.kind == "matrix":
            text.quiet("This scenario's distances come from its matrices, so sites cannot be added, moved or deleted.")
            return None
        tool = st.segmented_control(
            "Map tool",
            list(TOOLS),
            default="move",
            required=True,
            format_func=lambda name: TOOLS[name][0],
            key="map_tool",
            label_visibility="collapsed",
        )
        text.quiet(TOOLS[tool][1])
        return tool


def _page() -> str:
    """The same document for as long as the area and units last: a new one would reload the frame."""
    space = workspace()
    identity = (space.area_key, space.scenario.display.units)
    is_mounted = BRIDGE_KEY in st.session_state
    if not is_mounted or st.session_state.get("site_map_identity") != identity:
        st.session_state["site_map_page"] = editor_page(space.scenario, space.area_key)
        st.session_state["site_map_identity"] = identity
    return st.session_state["site_map_page"]


def _apply_edits() -> None:
    sent = st.session_state[BRIDGE_KEY].get("edits")
    for edit in sent["pending"] if sent else []:
        if edit["number"] > workspace().last_map_edit:
            workspace().last_map_edit = edit["number"]
            with reporting_errors():
                _apply(edit)


def _apply(edit: dict[str, Any]) -> None:
    space = workspace()
    if edit["action"] == "place":
        space.scenario = edits.with_site_placed(space.scenario, edit["kind"], edit["at"])
    elif edit["action"] == "move":
        space.scenario = edits.with_site_moved(space.scenario, edit["id"], edit["at"])
    else:
        space.scenario = edits.without_site(space.scenario, edit["id"])
