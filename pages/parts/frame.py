"""What every page starts with."""

from pathlib import Path

import streamlit as st

from pages.parts.workspace import is_open, open_workspace, workspace

PLAN_PAGE = "pages/plan.py"
COMPARISON_PAGE = "pages/comparison.py"
PAGES = {
    PLAN_PAGE: "Plan the day",
    COMPARISON_PAGE: "Comparison",
    "pages/variants.py": "Variants",
    "pages/studies.py": "Studies",
}
LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 150 32" width="150" height="32">
<rect width="32" height="32" rx="8" fill="#0f766e"/><path d="M5 10l7 14 4-8 4 8 7-14-11 3z" fill="#fff"/>
<text x="40" y="23" font-family="system-ui, sans-serif" font-size="20" font-weight="700" fill="#0d9488">Wingvan</text>
</svg>"""


def set_up(page_title: str) -> None:
    st.set_page_config(page_title="Wingvan", page_icon=_icon(), layout="wide")
    st.logo(LOGO, size="large")
    st.html(Path(__file__).with_name("style.css"))
    open_workspace()
    if st.session_state.setdefault("page_title", page_title) != page_title:
        st.session_state["page_title"], workspace().message = page_title, None


def require_app() -> None:
    """Asked for a page's address first, a new server runs that page's file without app.py."""
    if not is_open():
        st.switch_page("app.py")


def _icon() -> str:
    return LOGO.replace('viewBox="0 0 150 32" width="150"', 'viewBox="0 0 32 32" width="32"')
