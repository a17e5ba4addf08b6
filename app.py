"""The dashboard's entry: navigation, nothing else."""

import streamlit as st

from pages.parts import frame

# No icons here: Streamlit would fetch them from Google, for the browser's tab.
pages = [st.Page(file, title=title, default=file == frame.PLAN_PAGE) for file, title in frame.PAGES.items()]
page = st.navigation(pages, position="top")
frame.set_up(page.title)
page.run()
