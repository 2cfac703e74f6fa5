"""Users' text, shown as text."""

import re
from html import escape

import streamlit as st

_MARKUP = re.compile(r"[\\`*_\[\]<>~$|@]|:(?=\S)|&(?=[\w#]+;)|(?<=www)\.|^[ \t]*[-+#=]", re.MULTILINE)


def literal(words: str) -> str:
    """For what Streamlit reads as Markdown. A label is also read aloud as it is, so only markup is escaped."""
    # Shortcodes and arrows are replaced after escapes are read, so an invisible joiner has to break them up.
    words = re.sub(r"(:(?=[\w+/-]+:)|[-<>~](?=[->=]))", "\\1\u2060", words)
    words = re.sub(r"^(\d+)(?=[.)](\s|$))", "\\1\u2060", words, flags=re.MULTILINE)
    return _MARKUP.sub(lambda mark: f"{mark[0][:-1]}\\{mark[0][-1]}", words).replace("\n", "  \n")


def tagged(style: str, words: str) -> str:
    return f'<div class="{style}">{escape(words)}</div>' if words else ""


def heading(words: str) -> None:
    st.html(tagged("heading", words or " "))


def note(words: str) -> None:
    if words:
        st.html(tagged("note", words))
