"""Invented dams with an entered pool and event trees."""

import numpy as np
from scipy import stats

from tests.samples import study_of

POOL = stats.norm(100, 2)
MODE = "dams.d.structures.bank.modes.piping"
RISING = [{"load": 85, "likeliest": 1e-8}, {"load": 115, "likeliest": 1}]


def rising(level):
    """What `RISING` is, read in its logarithm."""
    return 1e-8 ** ((115 - np.clip(level, 85, 115)) / 30)


def entered_pool(**more):
    """Two rows on probability paper are a normal distribution."""
    return {"curve": [{"level": level, "aep": POOL.sf(level)} for level in (90, 114)], "crest_level": 120, **more}


def tree_dam(steps, mode=None, **more):
    modes = {"piping": {"steps": steps, **(mode or {})}}
    return {"pool_frequency": entered_pool(), "structures": {"bank": {"modes": modes}}, **more}


def tree_study(steps, mode=None, **more):
    return study_of({"d": tree_dam(steps, mode, **more)})


def over_the_pool(function):
    levels = np.linspace(86, 114, 28_001)
    return float(np.trapezoid(function(levels) * POOL.pdf(levels), levels))
