"""The dashboard's entry: navigation, nothing else."""

import streamlit as st

from pages.parts import frame

page = st.navigation(
    [
        st.Page(frame.PLAN_PAGE, title="Plan the day", icon=":material/edit_location_alt:", default=True),
        st.Page(frame.COMPARISON_PAGE, title="Comparison", icon=":material/compare:"),
    ],
    position="top",
)
frame.set_up()
page.run()
