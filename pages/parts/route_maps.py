"""Plans side by side, on maps that pan together."""

from collections.abc import Sequence

import streamlit as st

from wingvan import Comparison, Result
from wingvan.map_page import side_by_side_pages
from wingvan.modes import MODE_WORDS

EVERY_MODE = "All"


def show(comparison: Comparison, run_key: str) -> None:
    maps = st.container()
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
    with maps:
        show_plans("route_maps", results, f"{run_key} {len(results)}")


def show_plans(name: str, results: Sequence[Result], view_key: str, captions: Sequence[str] | None = None) -> None:
    # Folium names its maps at random, so a page made anew would reload the frame on every rerun.
    identity = (view_key, captions, [(result.scenario, result.plan) for result in results])
    if st.session_state.get(f"{name}_identity") != identity:
        st.session_state[f"{name}_pages"] = side_by_side_pages(results, view_key, captions)
        st.session_state[f"{name}_identity"] = identity
    pages = st.session_state[f"{name}_pages"]
    with st.container(key=name):
        for column, (page, height_px) in zip(st.columns(len(pages)), pages, strict=True):
            column.iframe(page, height=height_px, alt="Maps of the plans")
