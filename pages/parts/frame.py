"""What every page starts with."""

from pathlib import Path

import streamlit as st

from pages.parts.workspace import open_workspace

PLAN_PAGE = "pages/plan.py"
COMPARISON_PAGE = "pages/comparison.py"
LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 150 32" width="150" height="32">
<rect width="32" height="32" rx="8" fill="#0f766e"/><path d="M5 10l7 14 4-8 4 8 7-14-11 3z" fill="#fff"/>
<text x="40" y="23" font-family="system-ui, sans-serif" font-size="20" font-weight="700" fill="#1f2937">Wingvan</text>
</svg>"""


def set_up() -> None:
    st.set_page_config(page_title="Wingvan", page_icon=_icon(), layout="wide")
    st.logo(LOGO, size="large")
    st.html(Path(__file__).with_name("style.css"))
    open_workspace()


def _icon() -> str:
    return LOGO.replace('viewBox="0 0 150 32" width="150"', 'viewBox="0 0 32 32" width="32"')
