"""The first mode of a section as a cantilever in bending and shear, and the spectral earthquake load on it."""

import math
from dataclasses import dataclass

import numpy as np

from ._checks import Array
from .hydrology import GRAVITY

POISSON = 0.2
SHEAR_AREA = 5 / 6


@dataclass(frozen=True)
class Mode:
    period: float
    heights: Array
    """Of the middle of each slice."""
    shape: Array
    """1 at the top slice."""


def first_mode(height: float, widths: Array, weights: Array, elastic_modulus: float) -> Mode:
    """Slices of equal height on a rigid base: widths in m, weights in kN, and the modulus in kPa."""
    step = height / len(widths)
    heights = (np.arange(len(widths)) + 0.5) * step
    bending = 12 / (elastic_modulus * widths**3)
    shear = 2 * (1 + POISSON) / (SHEAR_AREA * elastic_modulus * widths)
    lower = np.minimum.outer(np.arange(len(widths)), np.arange(len(widths)))

    def integral(compliance: Array, power: int) -> Array:
        """Of compliance · y^power, from the base to the lower of each pair of slices."""

        def between(low: Array, high: Array) -> Array:
            return compliance * (high ** (power + 1) - low ** (power + 1)) / (power + 1)

        to_top = np.cumsum(between(heights - step / 2, heights + step / 2))
        return (to_top - between(heights, heights + step / 2))[lower]

    flexibility = (
        np.outer(heights, heights) * integral(bending, 0)
        - np.add.outer(heights, heights) * integral(bending, 1)
        + integral(bending, 2)
        + integral(shear, 0)
    )
    roots = np.sqrt(weights / GRAVITY)
    values, vectors = np.linalg.eigh(flexibility * np.outer(roots, roots))
    shape = vectors[:, -1] / roots
    return Mode(2 * math.pi * math.sqrt(values[-1]), heights, shape / shape[-1])


def dynamic_factor(period: float, corner_period: float) -> float:
    """The response spectrum β(T)."""
    if period <= 0.1:
        return 1 + 15 * period
    return 2.5 if period <= corner_period else max(2.5 * math.sqrt(corner_period / period), 0.8)


def modal_shares(mode: Mode, weights: Array) -> Array:
    """X · Σ Q X / Σ Q X²: each slice's load as a share of its weight, per unit of spectral acceleration."""
    return mode.shape * (weights @ mode.shape) / (weights @ mode.shape**2)
