"""Matrix products in pieces too small for BLAS to share among threads.

At these sizes threads gain nothing, stall for milliseconds on a busy machine, and may reorder a sum.
"""

import numpy as np

from .._checks import Array

_MOST_MULTIPLICATIONS = 200_000


def transform(matrix: Array, points: Array) -> Array:
    """matrix @ points, for many points."""
    step = max(_MOST_MULTIPLICATIONS // max(matrix.size, 1), 16)
    result = np.empty((len(matrix), points.shape[1]))
    for start in range(0, points.shape[1], step):
        np.matmul(matrix, points[:, start : start + step], out=result[:, start : start + step])
    return result


def summed_products(left: Array, right: Array) -> Array:
    """left @ right.T, for long rows."""
    step = min(max(_MOST_MULTIPLICATIONS // (len(left) * len(right)), 16), 8000)
    result = left[:, :step] @ right[:, :step].T
    for start in range(step, left.shape[1], step):
        result += left[:, start : start + step] @ right[:, start : start + step].T
    return result
