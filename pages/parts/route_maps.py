"""Trucks alone beside the drone modes, on maps that pan together."""

import streamlit as st

from geo.maps.document import grid_shape
from wingvan import Comparison
from wingvan.map_page import side_by_side_html
from wingvan.modes import MODE_WORDS

ROW_HEIGHT_PX = 480
LEGEND_HEIGHT_PX = 34
EVERY_MODE = "All"


def show(comparison: Comparison, run_key: str) -> None:
    maps = st.container(key="route_maps")
    choice = EVERY_MODE
    if len(comparison.drone_modes) > 1:
        names = {EVERY_MODE: "All modes"}
        names.update((mode, MODE_WORDS[mode].name) for mode in comparison.drone_modes)
        choice = st.segmented_control(
            "Beside trucks alone, show",
            names,
            default=EVERY_MODE,
            required=True,
            format_func=names.__getitem__,
            key=f"maps_shown_{run_key}",
        )
    results = [result for mode, result in comparison.results.items() if mode == "truck" or choice in (EVERY_MODE, mode)]
    # Folium names its maps at random, so a page made anew would reload the frame on every rerun.
    identity = (run_key, choice, comparison.scenario.display, [result.figures for result in results])
    if st.session_state.get("route_maps_identity") != identity:
        st.session_state["route_maps_page"] = side_by_side_html(results, f"{run_key} {len(results)}")
        st.session_state["route_maps_identity"] = identity
    height_px = grid_shape(len(results))[0] * ROW_HEIGHT_PX + LEGEND_HEIGHT_PX
    maps.iframe(st.session_state["route_maps_page"], height=height_px, alt="Maps of the plans")
