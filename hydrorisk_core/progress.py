"""How slow work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")

Progress = Callable[[float], None]
"""Told the share of the work that is done. It stops the work by raising."""


def unwatched(share: float) -> None:
    """Progress for callers that show none."""


def tracked(items: Sequence[_Item], progress: Progress) -> Iterator[_Item]:
    for done, item in enumerate(items):
        progress(done / len(items))
        yield item
