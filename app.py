"""The dashboard's entry: navigation, nothing else."""

import streamlit as st

from pages.parts import frame

# No icons here: Streamlit would fetch them from Google, for the browser's tab.
page = st.navigation(
    [st.Page(frame.PLAN_PAGE, title="Plan the day", default=True), st.Page(frame.COMPARISON_PAGE, title="Comparison")],
    position="top",
)
frame.set_up()
page.run()
