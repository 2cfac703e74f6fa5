"""A fragility table, or an event tree, as the points of a curve."""

import math
from dataclasses import dataclass

import numpy as np

from ..caching import cached
from ..methods._checks import Array
from ..methods.interpolation import in_the_logarithm
from ..study.failure_mode import FailureMode
from ..study.fault_tree import FaultTree
from ..study.model import Dam
from . import findings
from .findings import Finding
from .tree_solution import gate_probabilities

_THRESHOLD = 0.01
"""Fragility curves are commonly given from 1 % up, and taken as 0 below. Event trees follow no such custom."""


@dataclass(frozen=True)
class Points:
    loads: tuple[float, ...]
    """None for a tree of constants, which has one probability."""
    probabilities: tuple[float, ...]
    is_logarithmic: bool
    last_load: float
    """Beyond this it is merely held level. Infinite if it cannot rise further."""
    starts_high: float
    """Its first probability, if that is too high to be taken for the start of the curve."""
    doubt: Finding | None = None

    @property
    def leaps(self) -> list[tuple[float, float]]:
        """The stretches that have 0 at one end, where a logarithm says nothing of the way between."""
        is_zero = np.array(self.probabilities) == 0
        rows = np.flatnonzero(is_zero[1:] != is_zero[:-1]).tolist() if self.is_logarithmic else []
        return [(self.loads[row], self.loads[row + 1]) for row in rows]

    def at(self, loads: Array, at_most: bool = False) -> Array:
        """`at_most` holds a high start below the first row, and takes the straight line across a leap."""
        if not self.loads:
            return np.full(np.shape(loads), self.probabilities[0])
        found = straight = np.interp(loads, self.loads, self.probabilities)
        if self.is_logarithmic:
            found = in_the_logarithm(loads, self.loads, self.probabilities)
        for low, high in self.leaps if at_most else ():
            found = np.where((loads > low) & (loads < high), straight, found)
        return np.where(loads < self.loads[0], self.starts_high if at_most else 0.0, found)


def step_gates(mode: FailureMode, tree: FaultTree | None) -> dict[str, float]:
    gates = tuple(step.gate for step in mode.steps.values() if step.gate)
    return gate_probabilities(tree, gates) if tree and gates else {}


def points_of(dam: Dam, mode: FailureMode) -> Points | None:
    """None for a median and a spread."""
    if mode.measured_from == "crest" and dam.pool_frequency and dam.crest_level is None:
        return _unknown(findings.NoCrest())
    if mode.steps:
        uses_gates = any(step.gate for step in mode.steps.values())
        return _of_a_tree(mode, dam.fault_tree if uses_gates else None, dam.counts_intervention)
    if not (rows := mode.fragility):
        return None
    loads, chances = tuple(row.load for row in rows), tuple(row.probability for row in rows)
    last_load = loads[-1] if chances[-1] < 1 else math.inf
    return Points(loads, chances, mode.is_logarithmic, last_load, chances[0] if chances[0] > _THRESHOLD else 0.0)


@cached(512)
def _of_a_tree(mode: FailureMode, fault_tree: FaultTree | None, with_intervention: bool) -> Points:
    tree = mode.tree
    assert tree
    try:
        gates = step_gates(mode, fault_tree)
    except ValueError as error:
        return _unknown(findings.Refused(str(error)))
    if tree.unfilled:
        return _unknown(findings.StepsUnfilled(tree.unfilled))
    if excess := next(tree.excesses(gates), None):
        return _unknown(findings.Refused(f"{excess}."))
    chances = tuple(tree.failure(np.array(tree.loads or [0.0]), gates, with_intervention).tolist())
    ends = [
        step.levels[-1].load
        for step in mode.steps.values()
        if step.levels and step.judged.lowest[-1] < 1 and (with_intervention or not step.is_intervention)
    ]
    starts_high = chances[0] if tree.loads else 0.0
    return Points(tree.loads, chances, mode.is_logarithmic, min(ends, default=math.inf), starts_high)


def _unknown(doubt: Finding) -> Points:
    return Points((), (0.0,), False, math.inf, 0.0, doubt)
