"""Probabilistic safety assessment of dams. docs/interface.md lists the names that are public."""

import importlib
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"
__all__ = ["assess", "change", "example", "load"]

if TYPE_CHECKING:
    from .scripting import assess, change, example, load
else:

    def __getattr__(name: str) -> Any:
        # Importing them at once would slow every command, and every user of one method.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.scripting"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
