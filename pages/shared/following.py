"""Keeps a widget in step with a value that other widgets, Undo or Discard can change too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def following(name: str, read: Callable[[], Any], write: Callable[[Any], object]) -> dict[str, Any]:
    """The key and the callback of a widget. The key changes only when something else has changed the value.

    Until the answer reaches it, a browser sends its old value with every click. Under the same key, that would read
    as a change back.
    """
    version, expected = st.session_state.get(f"version:{name}", (0, None))
    if (now := read()) != expected:
        st.session_state[f"version:{name}"] = (version := version + 1), now
    key = f"{name}:{version}"

    def changed() -> None:
        # After a page switch, Streamlit can report a widget that nobody has touched.
        latest, shown = st.session_state[f"version:{name}"]
        if latest == version and key in st.session_state and (st.session_state[key] or None) != (shown or None):
            write(st.session_state[key])
            st.session_state[f"version:{name}"] = version, read()

    return {"key": key, "on_change": changed}
