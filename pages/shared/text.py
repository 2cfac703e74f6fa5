"""Users' text, shown as text."""

import re
from html import escape

import streamlit as st


def literal(words: str) -> str:
    """For the labels and messages that Streamlit reads as Markdown."""
    # Shortcodes and arrows are replaced after escapes are read, so an invisible joiner has to break them up.
    words = re.sub(r"(:(?=[\w+/-]+:)|[-<>~](?=[->=]))", "\\1\u2060", words)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", words).replace("\n", "  \n")


def tagged(style: str, words: str) -> str:
    return f'<div class="{style}">{escape(words)}</div>' if words else ""


def heading(words: str) -> None:
    st.html(tagged("heading", words or " "))


def note(words: str) -> None:
    if words:
        st.html(tagged("note", words))
