"""What-if studies of the scenario on the first page."""

from typing import Any

import streamlit as st

from data.errors import InputError
from pages.parts import frame, study_view, text
from pages.parts.kept import kept
from pages.parts.study_forms import FORMS
from pages.parts.workspace import workspace
from wingvan.result import with_labels
from wingvan.site_map import scenario_summary
from wingvan.studies.options import DEFAULT_SECONDS
from wingvan.study_run import StudyKind, StudyRun


def _start(kind: StudyKind, arguments: dict[str, Any]) -> None:
    space = workspace()
    if earlier := space.studies.get(kind):
        earlier.stop()
    space.message, space.studies[kind] = None, StudyRun(kind, space.scenario, arguments)


def _show_form(kind: StudyKind) -> None:
    space, arguments, fault = workspace(), {}, None
    try:
        arguments = FORMS[kind].show()
    except InputError as error:
        fault = str(error)
    arguments["seconds"] = st.number_input(
        "Search time for each plan (seconds)",
        0.1,
        3600.0,
        step=0.5,
        format="%g",
        help="On one core. Allow more for hundreds of customers.",
        **kept("study_seconds", DEFAULT_SECONDS),
    )
    if not space.scenario.sites_of_kind("customer"):
        fault = "Add a customer first."
    if fault:
        text.note("error", fault)
    run = space.studies.get(kind)
    is_same = run and (run.scenario, run.arguments) == (space.scenario, arguments)
    label = "Resume the study" if run and is_same and run.study and run.study.progress.stopped else "Run the study"
    if st.button(label, type="primary", width="stretch", disabled=bool(fault)):
        _start(kind, arguments)
        st.rerun()


def _show_findings(kind: StudyKind, run: StudyRun | None) -> None:
    space = workspace()
    if space.message:
        text.note(*space.message)
    if run is None:
        text.heading(
            FORMS[kind].question, f"{space.scenario.name or 'This scenario'}: {scenario_summary(space.scenario)}"
        )
        return
    if not run.done:
        study_view.show_live(run)
        return
    if run.error:
        text.note("error", run.error)
    if run.study:
        if with_labels(run.scenario, space.scenario) != space.scenario and not space.message:
            text.note("warning", "Out of date: the scenario has changed since this study.")
        study_view.show_findings(run.study, run.key)


frame.require_app()
kind = st.segmented_control(
    "Study",
    FORMS,
    required=True,
    format_func=lambda kind: FORMS[kind].name,
    label_visibility="collapsed",
    **kept("study_kind", "sweep"),
)
form_column, findings_column = st.columns([1, 3.6], gap="medium")
with form_column:
    _show_form(kind)
run = workspace().studies.get(kind)
with findings_column:
    _show_findings(kind, run)
if run and run.done and run.study:
    study_view.show_plans(run.study, run.key)
    for table in run.study.tables:
        study_view.show_table(table)
