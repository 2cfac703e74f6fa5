"""Seeded random rivers whose dams fail often enough to be counted, with waves about as large as the next can stand."""

from tests.models.verdict.studies import Dice

SHAPES = {
    "three in a row": {"a": "b", "b": "c", "c": None},
    "four in a row": {"a": "b", "b": "c", "c": "d", "d": None},
    "a confluence": {"a": "c", "b": "c", "c": "d", "d": None},
}


def _reach(dice):
    valley = {"length": dice.between(5, 30), "width": dice.between(100, 400), "slope": 0.002, "roughness": 0.05}
    return dice.one_of(valley, valley, {"travel_time": dice.between(0.5, 2), "weight": dice.one_of(0, 0.25, 0.4)}, None)


def _dam(dice, dams_above, below):
    size, count = 1.9**dams_above, dice.one_of(2, 3, 4)
    area, median = dice.between(0.3, 0.6) * size, dice.between(250, 350) * size**0.7
    capacity = median * (dice.between(2.4, 3.4) if dams_above else dice.between(1.0, 1.3))
    breach = {"depth": dice.between(8, 16), "concurrent_flood": dice.one_of(0.01, 0.1)}
    if dice.chance(0.25):
        breach |= {"kind": "concrete", "bottom_width": dice.between(20, 50)}
    gates = {"count": count, "capacity": capacity / count, "sill_level": dice.one_of(96, 100)}
    further = {"slide": {"probability": dice.between(0.002, 0.01)}} if below and dice.chance(0.4) else {}
    dam = {
        "floods": {"table": [{"aep": 0.5, "discharge": median}, {"aep": 1e-4, "discharge": 5 * median}]},
        "spillway": {"outlets": {"gates": gates | {"mechanical_failure": dice.between(0.01, 0.08)}}},
        "reservoir": {
            "normal_level": 100,
            "surcharge_level": 102,
            "crest_level": 103,
            "crest_length": dice.between(80, 200),
            "rise_time": dice.between(6, 10),
            "storage": [
                {"level": level, "storage": area * depth} for level, depth in ((80, 0), (90, 4), (100, 12), (115, 29))
            ],
        },
        "structures": {"bank": {"modes": {"overtopping": {"median": dice.between(103.2, 103.8), "spread": 0.2}}}},
        "hazards": {"further": further},
    }
    reach = _reach(dice)
    return dam | ({"downstream": below, "breach": breach} | ({"reach": reach} if reach else {}) if below else {})


def random_river(shape, seed):
    dice, links, above = Dice(seed), SHAPES[shape], dict.fromkeys(SHAPES[shape], 0)
    for key, below in links.items():
        if below:
            above[below] = max(above[below], above[key] + 1)
    dams = {key: _dam(dice, above[key], below) for key, below in links.items()}
    return {"format": 1, "flood_correlation": dice.one_of(0, 0.5, 0.9, 1), "dams": dams}


def plain_dam(capacity, storage, gates=None, strength=(103.3, 0.15), **more):
    """Upright shores, with `storage` at the normal pool. `gates` is a count, with the probability that one fails."""
    count, failure = gates or (1, 0.0)
    bays = {"count": count, "capacity": capacity, "sill_level": 95 if gates else 100, "mechanical_failure": failure}
    table = [{"level": level, "storage": share * storage} for level, share in ((80, 0), (100, 1), (115, 2.5))]
    levels = {"normal_level": 100, "surcharge_level": 102, "crest_level": 103}
    return {
        "floods": {"table": [{"aep": 0.5, "discharge": 300}, {"aep": 1e-4, "discharge": 1500}]},
        "spillway": {"outlets": {"bays": bays}},
        "reservoir": levels | {"crest_length": 200, "rise_time": 24, "storage": table},
        "structures": {"bank": {"modes": {"overtopping": {"median": strength[0], "spread": strength[1]}}}},
        **more,
    }
