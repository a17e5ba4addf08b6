"""Adding many stops at once, and what is wrong with where they lie."""

import streamlit as st

from data.stops_table import TEMPLATE, read_stops
from geo.travel import travel_notices
from pages.parts import text
from pages.parts.upload import take_file
from pages.parts.workspace import reporting_errors, workspace
from wingvan import area_change, edits
from wingvan.areas import scatter_customers

MOST_TO_SCATTER = 5000
NOTICES_IN_VIEW = 2
SCATTER_SEED = 1


def show() -> None:
    kind = workspace().scenario.travel.kind
    if kind == "streets":
        _show_scatter()
        _show_upload()
    else:
        text.quiet("Scattering customers and uploading stops need real streets. Choose an area first.")
    if kind != "matrix":
        st.button("Delete all customers", icon=":material/delete_sweep:", on_click=_delete_customers)


def show_notices() -> None:
    space = workspace()
    if space.scenario.travel.kind == "streets" and not area_change.mostly_inside(space.scenario, space.scenario.sites):
        text.note("warning", "Most sites lie outside these streets. Download theirs, or choose a street file for them.")
        if st.button("Download the streets around the sites"):
            with st.spinner("Fetching the streets…", show_time=True), reporting_errors():
                space.open(area_change.with_streets_around_sites(space.scenario))
            st.rerun()
        return
    notices = travel_notices(space.scenario)
    if len(notices) > NOTICES_IN_VIEW:
        with st.expander(f"{len(notices)} sites are far from a street", icon=":material/warning:"):
            text.note("warning", "\n".join(notices))
    elif notices:
        text.note("warning", "\n".join(notices))


def _show_scatter() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.number_input("Customers to add", min_value=1, max_value=MOST_TO_SCATTER, value=10, key="scatter_count")
        st.button("Scatter", icon=":material/scatter_plot:", on_click=_scatter)
    text.quiet("Sample customers go on the area's buildings, or along its streets where it has none.")


def _show_upload() -> None:
    take_file("stops_file", "Or replace the sites with a table of stops", ["csv", "tsv", "txt"], _use_stops)
    text.quiet("One row for each site. Only the columns lat and lon are required.")
    st.download_button(
        "Template (CSV)", TEMPLATE, "stops.csv", "text/csv", icon=":material/download:", on_click="ignore"
    )


def _scatter() -> None:
    space = workspace()
    with reporting_errors():
        customers = scatter_customers(space.scenario, st.session_state["scatter_count"], SCATTER_SEED)
        space.scenario = edits.with_sites(space.scenario, [*space.scenario.sites, *customers])


def _delete_customers() -> None:
    with reporting_errors():
        workspace().scenario = edits.without_customers(workspace().scenario)


def _use_stops(content: bytes, name: str) -> None:
    space = workspace()
    table = read_stops(content, name, space.scenario.start_time, require_depot=False)
    space.scenario = edits.with_stops(space.scenario, table)
    notices = [f"Read {len(table.sites):,} sites from {name}.", *table.notices]
    if len(space.scenario.sites) > len(table.sites):
        notices.append("It has no depot, so the depot stays. To move it, pick Depot and click the map.")
    space.message = ("info", " ".join(notices))
