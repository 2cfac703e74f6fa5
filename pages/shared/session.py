"""Which workspace belongs to this browser, and how a page changes it."""

import os
import re
import secrets
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import platformdirs
import streamlit as st

from hydrorisk_core.locations import LOOPBACK, SERVED_STUDY, SHARED_SERVER
from hydrorisk_core.study import files
from hydrorisk_core.study.describing.screen_names import in_screen_names
from hydrorisk_core.study.drafts import draft_path
from hydrorisk_core.study.model import Study
from hydrorisk_core.study.origins import edit
from hydrorisk_core.study.served_file import ServedFile
from hydrorisk_core.study.workspace import Workspace

from .text import literal

_COOKIE = "hydrorisk_browser"
_ABOUT_A_FILE = ("open", "file", "earlier")
"""Refusals that name the keys of a file, as its author sees them."""
_CHOICES = ("dam", "part")
_A_YEAR = 365 * 24 * 3600


def _token() -> str:
    """A secret that only this browser holds. It is a cookie, so that a shared link shares no work."""
    if "token" not in st.session_state:
        sent = st.context.cookies.get(_COOKIE)
        is_ours = isinstance(sent, str) and re.fullmatch("[0-9a-f]{32}", sent)
        st.session_state.token = sent if is_ours else secrets.token_hex(16)
    return str(st.session_state.token)


def cookie_script() -> str:
    return f'<script>document.cookie = "{_COOKIE}={_token()}; max-age={_A_YEAR}; path=/; samesite=strict"</script>'


def served_file() -> ServedFile | None:
    return ServedFile(Path(path)) if (path := os.environ.get(SERVED_STUDY)) else None


def _is_direct() -> bool:
    marks_of_a_proxy = ("forwarded", "x-forwarded", "x-real-ip", "via")
    return not any(name.lower().startswith(marks_of_a_proxy) for name in st.context.headers)


def _host() -> str | None:
    return urlsplit(f"//{st.context.headers.get('Host', '')}").hostname


def may_save_in_place() -> bool:
    """Only the person at the server's own keyboard: not on a shared server, and not through a proxy."""
    is_local = _host() in LOOPBACK and st.get_option("server.address") in LOOPBACK
    return _is_direct() and is_local and not os.environ.get(SHARED_SERVER)


def is_reached_by_a_strange_name() -> bool:
    """A server on 127.0.0.1 is reached by another name only through a proxy, or by a web page that plays a trick."""
    takes_any_name = "*" in st.get_option("server.allowedHosts") and st.get_option("server.address") in LOOPBACK
    return takes_any_name and _host() not in LOOPBACK and _is_direct()


@st.cache_resource(max_entries=100, show_spinner=False)
def _workspace_of(token: str, served: str) -> Workspace:
    folder = os.environ.get("HYDRORISK_DRAFTS") or platformdirs.user_state_path("hydrorisk", appauthor=False) / "drafts"
    draft = draft_path(Path(folder), token, served)
    if restored := Workspace.from_draft(draft):
        return restored
    study, fingerprint = file.load() if (file := served_file()) else (files.example(), "")
    return Workspace(study, draft, fingerprint)


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = _workspace_of(_token(), os.environ.get(SERVED_STUDY, ""))
    found: Workspace = st.session_state.workspace
    return found


def recall_choices() -> None:
    """A reload returns to the dam and the part that were in view."""
    for name in _CHOICES:
        if name not in st.session_state and (chosen := workspace().scraps.get(f"chosen:{name}")):
            st.session_state[name] = chosen


def remember_choices(workspace: Workspace) -> None:
    workspace.scraps.update({f"chosen:{name}": st.session_state[name] for name in _CHOICES if name in st.session_state})


def is_presenting() -> bool:
    return bool(st.session_state.get("presenting"))


def shown_study() -> Study:
    """With the what-if, if there is one."""
    return workspace().shown


def stated_study() -> Study:
    return workspace().study


def attempt(action: Callable[[], object], where: str = "page") -> bool:
    """Run an action. If it is refused, the reason is shown at `where` and the study stays as it was."""
    try:
        action()
    except ValueError as error:
        st.session_state[f"refusal:{where}"] = str(error)
        return False
    return True


def act(action: Callable[[], object], where: str = "page") -> None:
    attempt(action, where)


def change(make: Callable[[Study], Study], where: str = "page", clearing: Iterable[str] = ()) -> None:
    """`clearing` are the boxes whose text the change has used up."""
    if attempt(lambda: workspace().change(make(stated_study())), where):
        for key in clearing:
            workspace().scraps.pop(key, None)


def set_values(values: Mapping[str, Any], where: str = "page") -> None:
    change(lambda study: edit(study, values), where)


def on_screen(message: str) -> str:
    """As Markdown, with inputs under their names."""
    return literal(in_screen_names(stated_study(), message))


def show_refusal(where: str = "page") -> None:
    """It always takes one place on the page, so that what follows keeps its own."""
    place = st.empty()
    if reason := st.session_state.pop(f"refusal:{where}", None):
        place.error(f"{literal(reason) if where in _ABOUT_A_FILE else on_screen(reason)}  \nThe study is as it was.")
