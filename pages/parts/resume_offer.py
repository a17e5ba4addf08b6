"""The way back to one's work after the page has been reloaded."""

import streamlit as st

from pages.parts import text
from pages.parts.workspace import earlier_work, resume
from wingvan.units import counted


def show() -> None:
    earlier = earlier_work()
    if earlier is None:
        return
    customers = counted(len(earlier.scenario.sites_of_kind("customer")), "customer")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.note("info", f"Earlier work: {earlier.scenario.name or 'untitled'} · {customers}")
        st.button("Resume", on_click=resume, args=(earlier,))
