"""A river year by year, in small equal steps. It shares no code with the package, and reads a study as plain data.

Every dam has one row of like gates, one curve for overtopping, and perhaps a further hazard. A wave goes down a valley
by the diffusion equation's own solution, and not by Muskingum's method.
"""

import numpy as np
from scipy import fft, stats

STEP = 90.0
TIMES = np.arange(-10 * 3600, 14 * 3600, STEP)
PEAK = int(np.flatnonzero(TIMES == 0)[0])


class SimulatedDam:
    def __init__(self, data):
        self.data, self.pool = data, data["reservoir"]
        self.gates = data["spillway"]["outlets"]["gates"]
        self.levels = np.array([row["level"] for row in self.pool["storage"]], dtype=float)
        self.volumes = 1e6 * np.array([row["storage"] for row in self.pool["storage"]])
        self.usual = np.interp(self.pool["normal_level"], self.levels, self.volumes)
        age = np.maximum(TIMES / 3600 / self.pool["rise_time"] + 1, 0)
        self.shape = (age * np.exp(1 - age)) ** 3.7

    def flood(self, score):
        median, rare = self.data["floods"]["table"]
        return median["discharge"] * (rare["discharge"] / median["discharge"]) ** (score / stats.norm.isf(rare["aep"]))

    def opening(self, level):
        """The bottom's level, its width, the sides' slope and the time to form."""
        breach, crest = self.data["breach"], self.pool["crest_level"]
        height = breach["depth"]
        if breach.get("kind") == "concrete":
            return crest - height, breach["bottom_width"], 0.0, 360.0
        volume = np.interp(level, self.levels, self.volumes) - np.interp(crest - height, self.levels, self.volumes)
        slope = np.where(level >= crest, 1.0, 0.7)
        width = 0.27 * np.where(level >= crest, 1.3, 1.0) * volume**0.32 * height**0.04 - slope * height
        return crest - height, width, slope, 63.2 * np.sqrt(volume / (9.81 * height**2))

    def route(self, inflow, open_gates, strength=None):
        """The outflow and the highest pool. With a strength, a breach starts when the pool reaches it."""
        pool, gates = self.pool, self.gates
        stored, outflow = np.full(inflow.shape[1], self.usual), np.empty(inflow.shape)
        highest, age = np.full(len(stored), float(pool["normal_level"])), np.zeros(len(stored))
        if strength is not None:
            start = np.maximum(strength, pool["normal_level"])
            bottom, width, slope, forming = self.opening(start)

        def released(volume, flow):
            level, lost = np.interp(volume, self.volumes, self.levels), 0.0
            if strength is not None:
                grown = np.minimum(age / forming, 1)
                head = np.maximum(level - start + grown * (start - bottom), 0) * (age > 0)
                lost = (1.7 * grown * width + 1.35 * slope * head) * head * np.sqrt(head)
            over = np.maximum(level - pool["crest_level"], 0)
            lost = lost + 1.7 * pool["crest_length"] * over * np.sqrt(over)
            head = np.maximum(level - gates["sill_level"], 0) / (pool["surcharge_level"] - gates["sill_level"])
            to_hold_the_pool = np.maximum((stored - self.usual) / STEP + flow - lost, 0)
            return lost + np.minimum(open_gates * gates["capacity"] * head * np.sqrt(head), to_hold_the_pool)

        for now, flow in enumerate(inflow):
            if strength is not None:
                age += STEP * (highest >= strength)
            halfway = stored + STEP / 2 * (flow - released(stored, flow))
            outflow[now] = released(halfway, flow)
            stored += STEP * (flow - outflow[now])
            highest = np.maximum(highest, np.interp(stored, self.volumes, self.levels))
        return outflow, highest

    def highest_without_a_wave(self, floods, open_gates):
        sizes = np.geomspace(floods.min(), 1.001 * floods.max(), 150)
        counts = np.arange(self.gates["count"] + 1)
        _, table = self.route(np.outer(self.shape, np.tile(sizes, len(counts))), np.repeat(counts, len(sizes)))
        return np.choose(open_gates, [np.interp(floods, sizes, row) for row in table.reshape(len(counts), -1)])

    def at_the_next_dam(self, wave):
        """Down the reach, and with its peak on the flood's."""
        if reach := self.data.get("reach"):
            turns = 2j * np.pi * fft.rfftfreq(2 * len(TIMES), STEP)[:, None]
            if "travel_time" in reach:
                ponds = 1 / (1 - 2 * reach["weight"])
                response = (1 + turns * 3600 * reach["travel_time"] / ponds) ** -ponds
            else:
                flow = np.maximum(wave.max(axis=0), 1.0) / reach["width"]
                speed = 5 / 3 * flow**0.4 * (np.sqrt(reach["slope"]) / reach["roughness"]) ** 0.6
                spreading = flow / (2 * reach["slope"])
                root = np.sqrt(speed**2 + 4 * spreading * turns)
                response = np.exp(1000 * reach["length"] * (speed - root) / (2 * spreading))
            wave = fft.irfft(fft.rfft(wave, 2 * len(TIMES), axis=0) * response, axis=0)
        steps = np.arange(len(TIMES))[:, None] + wave.argmax(axis=0) - PEAK
        inside = (steps >= 0) & (steps < len(wave))
        return np.take_along_axis(wave, np.clip(steps, 0, len(wave) - 1), axis=0) * inside


def _episode(dams, floods, open_gates, strengths, fails_alone, starts):
    """Which dams fall in each year. `starts` marks those that fail from their usual pool, with no flood."""
    fallen, arriving = {}, {}
    for key, dam in dams.items():
        falls = fails_alone[key] | starts[key]
        has_a_wave = np.any([years for years, _ in arriving.get(key, [])] or [falls & False], axis=0)
        years = has_a_wave | (falls & ("downstream" in dam.data))
        flood = np.outer(dam.shape, np.where(starts[key], 0, floods[key])[years])
        inflow, gates = flood.copy(), open_gates[key][years]
        for of_the_wave, wave in arriving.get(key, []):
            inflow[:, of_the_wave[years]] += wave
        inflow, strength = np.maximum(inflow, 0), np.where(starts[key], 0, strengths[key])[years]
        outflow, highest = dam.route(inflow, gates, strength if "downstream" in dam.data else None)
        falls[years] |= highest >= strength
        fallen[key] = falls
        if years.any() and (below := dam.data.get("downstream")):
            wave = dam.at_the_next_dam(outflow - dam.route(flood, gates)[0])
            arriving.setdefault(below, []).append((years, wave))
    return fallen


def simulate(study, years, seed=0):
    """Each dam's failure in each year, with the dams listed from the headwaters down."""
    dams = {key: SimulatedDam(data) for key, data in study["dams"].items()}
    draws = iter(stats.qmc.Sobol(1 + 4 * len(dams), rng=seed).random(years).T)
    storm, shared = stats.norm.ppf(next(draws)), study["flood_correlation"]
    floods, open_gates, strengths, by_flood, by_hazard = {}, {}, {}, {}, {}
    for key, dam in dams.items():
        floods[key] = dam.flood(np.sqrt(shared) * storm + np.sqrt(1 - shared) * stats.norm.ppf(next(draws)))
        open_gates[key] = stats.binom.ppf(next(draws), dam.gates["count"], 1 - dam.gates["mechanical_failure"])
        open_gates[key] = open_gates[key].astype(int)
        curve = dam.data["structures"]["bank"]["modes"]["overtopping"]
        strengths[key] = stats.norm.ppf(next(draws), curve["median"], curve["spread"])
        by_flood[key] = dam.highest_without_a_wave(floods[key], open_gates[key]) >= strengths[key]
        by_hazard[key] = next(draws) < sum(each["probability"] for each in dam.data["hazards"]["further"].values())
    never = dict.fromkeys(dams, np.zeros(years, dtype=bool))
    fallen = _episode(dams, floods, open_gates, strengths, by_flood, never)
    for origin in (key for key in dams if by_hazard[key].any()):
        score = stats.norm.isf(dams[origin].data["breach"]["concurrent_flood"])
        meanwhile = {key: np.full(years, dam.flood(score)) for key, dam in dams.items()}
        apart = _episode(dams, meanwhile, open_gates, strengths, never, never | {origin: by_hazard[origin]})
        fallen = {key: fallen[key] | apart[key] for key in dams}
    return fallen
