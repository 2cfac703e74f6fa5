"""The time that each part of a tree's solution may take."""

import atexit
import os
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from ... import size_limits
from ...progress import tell_the_watcher

_Outcome = TypeVar("_Outcome")
_SETTING = "HYDRORISK_TREE_SECONDS"
_THREAD = "fault-tree-solution"
_UNNOTICED_SECONDS, _BEAT_SECONDS = 1.0, 0.2


class TooLarge(ValueError):
    """The work would pass a stated budget."""


def _allowed_seconds() -> float:
    written = os.environ.get(_SETTING, "")
    if written and not (written.isdecimal() and int(written) > 0):
        raise ValueError(f'{_SETTING} is "{written}", but must be a whole number of seconds, above 0.')
    return int(written) if written else size_limits.TREE_SECONDS


def work_aside() -> list[threading.Thread]:
    """A solution that was given up runs on to the end of its present step."""
    return [thread for thread in threading.enumerate() if thread.name == _THREAD]


@atexit.register
def _await_the_work_aside() -> None:
    # Python would crash if it shut down under the diagram library's feet.
    for thread in work_aside():
        thread.join()


class TimeBudget:
    def __init__(self, doing: str) -> None:
        self._doing, self._seconds = doing, _allowed_seconds()
        self._started = self._told = time.monotonic()
        self._is_abandoned = False

    def check(self, done: float | None = None) -> None:
        """With the share that is `done`, work that cannot end in time is refused early."""
        now = time.monotonic()
        elapsed = now - self._started
        is_noticed = elapsed > min(_UNNOTICED_SECONDS, self._seconds)
        if self._is_abandoned or (is_noticed and elapsed / (done or 1) > self._seconds):
            raise TooLarge(
                f"{self._doing} takes more than {self._seconds:g} seconds, which is the limit. Split the tree, or "
                f"allow more with the environment variable {_SETTING}."
            )
        if is_noticed and now - self._told >= _BEAT_SECONDS:
            self._told = now
            tell_the_watcher(f"{self._doing}, for {self._seconds:g} seconds at most", done or elapsed / self._seconds)

    def wait_for(self, work: Callable[[Callable[[], None]], _Outcome]) -> _Outcome:
        """For work whose single steps cannot be interrupted. It runs aside, and is handed a check that ends it."""
        outcome: Future[_Outcome] = Future()

        def end_if_abandoned() -> None:
            if self._is_abandoned:
                self.check()

        def run() -> None:
            try:
                outcome.set_result(work(end_if_abandoned))
            except Exception as error:
                outcome.set_exception(error)

        # An executor's thread would keep the program from ending.
        threading.Thread(target=run, name=_THREAD, daemon=True).start()
        try:
            while not wait([outcome], _BEAT_SECONDS).done:
                self.check()
        finally:
            self._is_abandoned = True
        return outcome.result()
