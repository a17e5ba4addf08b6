"""Widgets that show a value kept elsewhere. Streamlit forgets a widget's own state when its page is left."""

from typing import Any

import streamlit as st


def bind(key: str, value: Any) -> str:
    """Makes the widget with this key show `value`. An equal value is not resent, which would disturb typing."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return key
