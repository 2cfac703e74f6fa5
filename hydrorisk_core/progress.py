"""How slow work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")

Progress = Callable[[float], None]
"""Told the share of the work that is done. It stops the work by raising."""


Watcher = Callable[[str, float], None]
"""Likewise, and told what is being done, by work that lies too deep in a model to be handed a `Progress`."""
_watcher = ContextVar[Watcher | None]("watcher", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def tell_the_watcher(doing: str, share: float) -> None:
    if watcher := _watcher.get():
        watcher(doing, share)


def unwatched(share: float) -> None:
    """Progress for callers that show none."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """For a part of the work, which takes the whole from one share to another."""
    return lambda share: progress(start + share * (end - start))


def tracked(items: Sequence[_Item], progress: Progress) -> Iterator[_Item]:
    for done, item in enumerate(items):
        progress(done / len(items))
        yield item
