"""Small invented dams, and seeded random rivers that mix every kind of part."""

from itertools import pairwise

import numpy as np

from hydrorisk_core.models.verdict.verdicts import verdicts_of
from tests.samples import study_of

CREST = 54.0
HAZARD = [{"aep": aep, "acceleration": g} for aep, g in ((1e-2, 0.08), (1e-3, 0.2), (1e-4, 0.42), (1e-6, 1.1))]
OVERTOPPING = {"median": CREST + 0.4, "spread": 0.2}
EROSION = {"median": 64, "spread": 2}


def floods(median=200, rare=1000):
    """Lognormal, with `rare` as its 10,000-year flood."""
    return {"table": [{"aep": 0.5, "discharge": median}, {"aep": 1e-4, "discharge": rare}]}


def reservoir(million_a_metre=0.5, top=70, **more):
    return {
        "normal_level": 50,
        "surcharge_level": 52.5,
        "crest_level": CREST,
        "crest_length": 150,
        "rise_time": 18,
        "storage": [{"level": 30, "storage": 0}, {"level": top, "storage": million_a_metre * (top - 30)}],
        **more,
    }


def free_crest(capacity):
    return {"outlets": {"weir": {"capacity": capacity, "sill_level": 50, "needs_power": False}}}


def embankment(capacity=1100, **more):
    """As it stands it is sound."""
    return {
        "floods": floods(),
        "spillway": free_crest(capacity),
        "reservoir": reservoir(),
        "structures": {"bank": {"modes": {"overtopping": OVERTOPPING, "erosion": EROSION}}},
        **more,
    }


def section(width=24, friction=0.9, cohesion=400, **more):
    return {
        "base_level": 30,
        "upstream_face": [[0, 0], [0, 24]],
        "downstream_face": [[width, 0], [5, 21], [5, 24]],
        "pool_level": 50,
        "friction": {"distribution": "lognormal", "mean": friction, "cov": 0.1},
        "cohesion": {"distribution": "lognormal", "mean": cohesion, "cov": 0.2} if cohesion else 0,
        **more,
    }


def verdict_of(study, dam="d"):
    return verdicts_of(study).of(dam)


def bounds_of(study, dam="d"):
    return verdict_of(study, dam).whole.account.bounds


def line_of(study, threat, dam="d"):
    (line,) = (line for line in verdict_of(study, dam).whole.account.ledger.lines if line.key.threat == threat)
    return line


class Dice:
    def __init__(self, seed):
        self.generator = np.random.default_rng(seed)

    def chance(self, probability):
        return bool(self.generator.random() < probability)

    def between(self, low, high):
        return round(float(self.generator.uniform(low, high)), 3)

    def magnitude(self, low, high):
        return float(f"{np.exp(self.generator.uniform(np.log(low), np.log(high))):.3g}")

    def one_of(self, *options):
        return options[self.generator.integers(len(options))]


def _spillway(dice):
    count = dice.one_of(2, 3, 4)
    gates = {
        "count": count,
        "capacity": dice.between(600, 2000) / count,
        "sill_level": 45,
        "hoist_failure_rate": dice.magnitude(1e-4, 0.05),
        "common_cause": dice.one_of(0, 0.01),
    }
    outlets = {"gates": gates} | (free_crest(dice.between(50, 500))["outlets"] if dice.chance(0.6) else {})
    return {"outlets": outlets, "power_loss": dice.one_of(0, 1e-5, 1e-3)}


def _overtopping(dice):
    depth = dice.between(0.1, 1.5)
    rows = [{"load": CREST, "probability": 0}, {"load": CREST + 2 * depth, "probability": 1}]
    return dice.one_of(
        {"overtopping": {"median": CREST + depth, "spread": depth / 3}},
        {"breach": {"median": CREST + depth, "spread": depth / 3}},
        {"wash": {"measured_from": "crest", "median": depth, "spread": depth / 3}},
        {"overtopping": {"fragility": rows}},
    )


def _structure(dice, is_shaken, with_section):
    modes = _overtopping(dice) if dice.chance(0.9) else {}
    if dice.chance(0.6) or not modes:
        modes["erosion"] = {"median": dice.between(58, 66), "spread": 2}
    if is_shaken and dice.chance(0.85):
        modes["slump"] = {"load": "earthquake", "median": dice.between(0.6, 2.5), "spread": 0.3}
    return {
        "modes": modes,
        "section": section(dice.one_of(18, 24), cohesion=dice.one_of(60, 400)) if with_section else None,
        "probability": dice.magnitude(1e-7, 1e-4) if dice.chance(0.12) else None,
        "consequence_class": dice.one_of("I", "II") if dice.chance(0.15) else None,
    }


def _hazards(dice, is_shaken):
    earthquake = {"hazard": HAZARD, "return_period": 500, "window": 90, "jamming_median": dice.one_of(None, 0.4, 1.5)}
    outside = {"probability": dice.magnitude(1e-6, 1e-3), "wave": dice.magnitude(200, 5000), "volume": 20}
    return {
        "earthquake": earthquake if is_shaken else None,
        "weather": {} if dice.chance(0.1) else None,
        "further": {"landslide": {"probability": dice.magnitude(1e-7, 1e-4)}} if dice.chance(0.25) else {},
        "outside_dam": outside if dice.chance(0.15) else None,
    }


def _tree(dice, link):
    events = {"sabotage": {"probability": dice.magnitude(1e-7, 1e-4)}}
    gates = {"top": {"kind": "or", "inputs": ["sabotage"]}}
    if link:
        events |= {"linked": {"link": link}, "breaks": {"kind": "condition", "probability": 0.1}}
        gates["flood"] = {"kind": "inhibit", "inputs": ["linked", "breaks"]}
        gates["top"]["inputs"].append(dice.one_of("flood", "linked"))
        if "flood" not in gates["top"]["inputs"]:
            del gates["flood"], events["breaks"]
    return {"top": "top", "gates": gates, "events": events}


def _dam(dice, is_routed):
    dam = {"consequence_class": dice.one_of("I", "II", "III"), "breach": {"depth": dice.between(8, 24)}}
    if not is_routed and dice.chance(0.5):
        breach = {"peak": dice.magnitude(1000, 20_000), "volume": dice.magnitude(5, 400)}
        return dam | {"prior": dice.magnitude(1e-6, 1e-3), "breach": breach}
    is_shaken = dice.chance(0.4)
    dam |= {"floods": floods(rare=dice.between(600, 1300)), "spillway": _spillway(dice)}
    dam["hazards"] = _hazards(dice, is_shaken)
    if is_routed:
        dam["reservoir"] = reservoir(dice.magnitude(0.1, 3), start_level=dice.one_of(None, None, 48))
        dam["structures"] = {"bank": _structure(dice, is_shaken, with_section=False)}
        if dice.chance(0.3):
            dam["structures"]["block"] = _structure(dice, is_shaken, with_section=dice.chance(0.5))
    if dice.chance(0.25):
        dam["fault_tree"] = _tree(dice, dice.one_of(None, "spillway", "combinations"))
    return dam


def random_river(seed):
    """One to three dams in a row. The lowest, `d`, is routed."""
    dice = Dice(seed)
    keys = dice.one_of(["d"], ["b", "d"], ["b", "d"], ["a", "b", "d"])
    dams = {key: _dam(dice, is_routed=key == "d" or dice.chance(0.4)) for key in keys}
    for key, below in pairwise(keys):
        dams[key] |= {"downstream": below, "induced": dice.between(0, 1) if dice.chance(0.2) else None}
    failures = [{"dam": key, "probability": dice.between(0.01, 0.5)} for key in keys]
    events = {"storm": {"probability": dice.magnitude(1e-6, 1e-4), "failures": failures}} if dice.chance(0.15) else {}
    return study_of(dams, basin_events=events)
