"""Choosing the streets, and opening and saving a scenario."""

import streamlit as st

from data.errors import MissingStreetFileError
from data.scenario_file import parse_scenario
from pages.parts import downloads, fleet_form, settings, text
from pages.parts.settings import Text
from pages.parts.upload import take_file
from pages.parts.workspace import reporting_errors, workspace
from wingvan import area_change, areas

STREET_FILE_TYPES = ("graphml", "osm", "pbf", "json")
READY_AREA = "Kotka, Finland (works offline)"


def show() -> None:
    _show_presets()
    take_file("street_file", "Or use your own street file", STREET_FILE_TYPES, _open_street_file)
    if workspace().scenario.travel.kind == "plane":
        fleet_form.show_settings(settings.PLANE)
    st.markdown("**Scenario**")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        fleet_form.show_setting(Text("name", "Name"))
        downloads.scenario_button(workspace().scenario)
    take_file("scenario_file", "Open a saved scenario", ["json"], _open_scenario)


def ask_for_missing_street_file() -> None:
    space = workspace()
    if space.awaited is None:
        return
    with st.container(border=True):
        text.note("warning", f"That scenario needs the street file {space.awaited.file_name}, which is not here yet.")
        take_file("missing_file", "Choose that file", STREET_FILE_TYPES, _supply_street_file)
        if st.button("Keep the current scenario"):
            space.awaited = None
            st.rerun()


def _show_presets() -> None:
    space = workspace()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Plan in another area", [*areas.PRESETS, READY_AREA], index=None, placeholder="Choose an area", key="preset"
        )
        wanted = st.button("Load area", disabled=name is None)
    text.quiet("Streets are downloaded once, then kept. A new area brings sample sites; your fleet stays as it is.")
    if wanted and name:
        with st.spinner("Fetching the streets…", show_time=True), reporting_errors():
            starter = areas.ready_scenario() if name == READY_AREA else areas.preset_scenario(name)
            space.open(area_change.moved_to(space.scenario, starter))
        st.rerun()


def _open_street_file(content: bytes, name: str) -> None:
    space = workspace()
    space.open(area_change.moved_to(space.scenario, areas.street_file_scenario(content, name)))


def _open_scenario(content: bytes, name: str) -> None:
    scenario = parse_scenario(content, name)
    try:
        workspace().open(area_change.loaded(scenario))
    except MissingStreetFileError as missing:
        workspace().await_street_file(scenario, missing.name)


def _supply_street_file(content: bytes, name: str) -> None:
    space = workspace()
    if space.awaited is not None:
        space.open(area_change.with_street_file(space.awaited.scenario, content, name))
