"""Streamlit drops an interaction that the next one overtakes before its callbacks run. This holds the next back."""

import threading
from typing import Any

from streamlit.runtime.app_session import AppSession
from streamlit.runtime.state.safe_session_state import SafeSessionState

_LONGEST_WAIT_SECONDS = 5.0
_MARK = "_hydrorisk_callbacks_have_run"


def take_in_turn() -> None:
    """Only the callbacks are waited for. The page that they lead to can still be overtaken."""
    if hasattr(AppSession, _MARK):
        return
    request_rerun, run_callbacks = AppSession.request_rerun, SafeSessionState.on_script_will_rerun
    pending: dict[int, threading.Event] = {}

    def request_after_the_last(session: AppSession, client_state: Any) -> None:
        key = id(session.session_state)
        if last := pending.get(key):
            last.wait(_LONGEST_WAIT_SECONDS)
            pending.pop(key, None)
        # A dialog's own rerun waits for the page's, and so overtakes nothing.
        if client_state is not None and not client_state.fragment_id:
            pending[key] = threading.Event()
        request_rerun(session, client_state)

    def run_callbacks_and_say_so(state: SafeSessionState, *arguments: Any, **options: Any) -> None:
        done = pending.get(key := id(state._state))
        try:
            run_callbacks(state, *arguments, **options)
        finally:
            if done:
                pending.pop(key, None)
                done.set()

    AppSession.request_rerun = request_after_the_last  # type: ignore[method-assign, assignment]
    SafeSessionState.on_script_will_rerun = run_callbacks_and_say_so  # type: ignore[method-assign, assignment]
    setattr(AppSession, _MARK, True)
