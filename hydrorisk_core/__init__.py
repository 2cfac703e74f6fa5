"""Probabilistic safety assessment of dams. docs/interface.md lists the names that are public."""

__version__ = "0.1.0"
