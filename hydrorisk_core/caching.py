"""Bounded caches, shared by every user of one server and keyed on content alone."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar, cast

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")
_caches: list[Any] = []


def cached(size: int) -> Callable[[Callable[_Arguments, _Value]], Callable[_Arguments, _Value]]:
    """Keep the `size` latest results. Callers share them, so none may be changed."""

    def decorate(function: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
        _caches.append(functools.lru_cache(maxsize=size)(function))
        return cast(Callable[_Arguments, _Value], _caches[-1])

    return decorate


class cached_property(functools.cached_property[_Value]):
    """Python 3.11's holds one lock for all instances, so one user's slow table would hold up everyone's."""

    if not TYPE_CHECKING:

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            instance.__dict__[self.attrname] = value = self.func(instance)
            return value


def clear_caches() -> None:
    for cache in _caches:
        cache.cache_clear()
