"""The map on which sites are placed, moved and deleted."""

from pathlib import Path
from typing import Any

import streamlit as st

from pages.parts import area_panel, text
from pages.parts.workspace import reporting_errors, workspace
from wingvan import areas, edits, zones
from wingvan.site_map import editor_page, site_marks, zone_marks

HEIGHT_PX = 700
BRIDGE_KEY = "site_map_bridge"
BRIDGE_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
OUTLINE_HINT = "Click its corners, then Finish. Two corners make a box."
TOOLS = {
    "move": (":material/open_with: Move", "Drag a site to move it. Pick a tool to add or delete sites."),
    "customer": (":material/add_circle: Customer", "Click the map to add a customer."),
    "hub": (":material/hub: Hub", "Click the map to add a docking hub."),
    "depot": (":material/warehouse: Depot", "Click the map to put the depot there."),
    "no-fly": (":material/block: No-fly", f"Draw a no-fly zone. {OUTLINE_HINT}"),
    "area": (":material/crop_free: Area", f"Draw the area whose streets you want. {OUTLINE_HINT}"),
    "delete": (":material/delete: Delete", "Click a customer, a hub or a zone to delete it."),
}


def show() -> None:
    space = workspace()
    tool = _pick_tool()
    with st.container(key="site_map", gap=None):
        st.iframe(_page(), height=HEIGHT_PX, alt="Map of the sites")
        bridge = st.components.v2.component(BRIDGE_KEY, js=BRIDGE_SCRIPT)
        marks = [vars(mark) for mark in site_marks(space.scenario)]
        zone_outlines = [vars(mark) for mark in zone_marks(space.scenario)]
        data = {"tool": tool, "sites": marks, "zones": zone_outlines, "applied": space.last_map_edit}
        bridge(key=BRIDGE_KEY, data=data, on_edits_change=_apply_edits)


def _pick_tool() -> str | None:
    with st.container(gap="xsmall"):
        if workspace().scenario.travel.kind == "matrix":
            text.quiet("This scenario's distances come from its matrices, so sites cannot be added, moved or deleted.")
            return None
        tool = st.segmented_control(
            "Map tool",
            [name for name in TOOLS if name != "area" or workspace().scenario.is_on_earth],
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
    elif edit["action"] == "no-fly":
        space.scenario = zones.with_zones(space.scenario, [zones.drawn_zone(space.scenario, edit["corners"])])
    elif edit["action"] == "area":
        area_panel.load_area(areas.drawn_area(edit["corners"]), "The drawn area")
    elif edit["action"] == "delete-zone":
        space.scenario = zones.without_zone(space.scenario, edit["index"])
    else:
        space.scenario = edits.without_site(space.scenario, edit["id"])
