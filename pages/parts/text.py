"""Puts text on the page exactly as typed. Streamlit's own alerts and captions would read it as Markdown."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

Tone = Literal["error", "warning", "info"]


def note(tone: Tone, text: str) -> None:
    role = "alert" if tone == "error" else "status"
    st.html(f'<div class="wv-note wv-{tone}" role="{role}">{escape(text)}</div>')


def heading(text: str, detail: str = "") -> None:
    st.html(f'<h2 class="wv-heading">{escape(text)}</h2><div class="wv-quiet">{escape(detail)}</div>')


def quiet(text: str) -> None:
    st.html(f'<div class="wv-quiet">{escape(text)}</div>')


def table(name: str, header: Sequence[str], rows_html: Iterable[str]) -> None:
    """A table of rows that the caller has escaped."""
    titles = "".join(f"<th>{escape(title)}</th>" for title in header)
    st.html(f'<table class="wv-table" aria-label="{name}"><tr>{titles}</tr>{"".join(rows_html)}</table>')


def literal(text: str) -> str:
    """For widgets' labels, which are always Markdown."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)


def cells(texts: Iterable[str]) -> str:
    return "".join(f"<td>{escape(text)}</td>" for text in texts)
