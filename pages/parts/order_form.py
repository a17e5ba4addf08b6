"""Adding an order to the plan in dispatch."""

import streamlit as st

from data.errors import InputError
from pages.parts import text
from pages.parts.day_map import coordinates
from pages.parts.kept import kept
from pages.parts.site_table import CLOCK_HELP, COORDINATE_TITLES
from pages.parts.workspace import reporting_errors, workspace
from wingvan import Result, repair
from wingvan.edits import NEW_CUSTOMER, free_id, with_sites
from wingvan.site_rows import site_of_row
from wingvan.units import unit_of

PREFIX = "order_"


def show(result: Result) -> None:
    scenario = result.scenario
    if scenario.travel.kind == "matrix":
        text.quiet("This scenario's distances come from its matrices, so it can have no new sites.")
        return
    text.quiet("Click its place on the map. It is fitted in with few changes, for trucks that have not left yet.")
    weight, next_id = (
        unit_of("weight", scenario.display).label,
        free_id({site.id for site in scenario.sites}, "customer"),
    )
    left, right = st.columns(2)
    for column, name in zip((left, right), coordinates(result), strict=True):
        column.number_input(COORDINATE_TITLES[name], value=None, format="%.6f", **kept(PREFIX + name, None))
    row = {name: st.session_state[PREFIX + name] for name in coordinates(result)}
    row["id"] = left.text_input("Id", placeholder=next_id, **kept(PREFIX + "id", "")) or next_id
    row["name"] = right.text_input("Name", **kept(PREFIX + "name", ""))
    row["demand"] = left.number_input(
        f"Parcel ({weight})", 0.0, step=0.5, format="%g", **kept(PREFIX + "demand", NEW_CUSTOMER["demand_kg"])
    )
    row["service_min"] = right.number_input(
        "Time at stop (min)", 0.0, step=1.0, format="%g", **kept(PREFIX + "service", NEW_CUSTOMER["service_min"])
    )
    row["earliest"] = left.text_input("Not before", help=CLOCK_HELP, **kept(PREFIX + "earliest", ""))
    row["latest"] = right.text_input("Not after", help=CLOCK_HELP, **kept(PREFIX + "latest", ""))
    row["drone_ok"] = st.checkbox("Drone allowed", **kept(PREFIX + "drone_ok", True))
    if st.button("Add the order", type="primary"):
        _add(result, row)
        st.rerun()


def _add(result: Result, row: dict[str, object]) -> None:
    space = workspace()
    with reporting_errors():
        try:
            site = site_of_row(result.scenario, {}, row | {"kind": "customer"})
        except InputError as error:
            raise InputError(f"The order was not added: {error}") from error
        space.dispatch = repair(with_sites(result.scenario, [*result.scenario.sites, site]), result.plan)
        space.scenario = space.dispatch.scenario
        space.inputs = {name: value for name, value in space.inputs.items() if not name.startswith(PREFIX)}
        space.inputs["customer"] = site.id
