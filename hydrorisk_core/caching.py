"""Bounded caches, shared by every user of one server and keyed on content alone."""

import functools
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
_caches: list[Any] = []


def cached(size: int) -> Callable[[Callable[_Arguments, _Value]], Callable[_Arguments, _Value]]:
    """Keep the `size` latest results. Callers share them, so none may be changed."""

    def decorate(function: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
        _caches.append(functools.lru_cache(maxsize=size)(function))
        return cast(Callable[_Arguments, _Value], _caches[-1])

    return decorate


def clear_caches() -> None:
    for cache in _caches:
        cache.cache_clear()
