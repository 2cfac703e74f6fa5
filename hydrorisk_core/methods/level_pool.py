"""Many inflows routed through a level pool at once, in steps of any length, in m³ and s.

It works on volumes, so none is lost. The two-step backward formula stays steady on a pond that answers within a step,
which lets the steps widen away from a peak.
"""

import numpy as np

from ._checks import Array


def stored(times: Array, received: Array, storages: Array, outflows: Array, sets: Array, start: Array | float) -> Array:
    """The storage at each time, for each inflow.

    `received` is the volume that has flowed in by each time, with a column for each inflow. `outflows` gives the
    discharge by time, set of outlets and row of `storages`, and `sets` says which set each inflow meets. A pool at the
    table's first row releases just its inflow, and so does one at the last.
    """
    outflows = np.broadcast_to(outflows, (len(times), *outflows.shape[-2:]))
    numbers, all_storages = np.arange(outflows.shape[1])[:, None], np.tile(storages, outflows.shape[1])
    available = received - received[0] + start
    history = np.empty(received.shape)
    history[0] = start
    released, lately_released = np.zeros(len(sets)), np.zeros(len(sets))
    steps = np.diff(times)
    for now, (step, growth) in enumerate(zip(steps, np.append(0.0, steps[1:] / steps[:-1]), strict=True), 1):
        indication = storages + step * (1 + growth) / (1 + 2 * growth) * outflows[now]
        known = available[now] - released - growth**2 / (1 + 2 * growth) * lately_released
        known = np.minimum(np.maximum(known, indication[:, 0][sets]), indication[:, -1][sets])
        # Laid end to end, the sets' tables make one rising table, so one search serves them all.
        span = 2 * indication[:, -1].max()
        history[now] = np.interp(known + span * sets, (indication + span * numbers).ravel(), all_storages)
        lately_released = available[now] - history[now] - released
        released = released + lately_released
    return history
