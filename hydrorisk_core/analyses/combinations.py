"""Flood and earthquake combinations: the contributions ranked, and the flood × earthquake table."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from .. import notation
from ..charts.maps import heat_table
from ..charts.rankings import dots
from ..charts.style import Plot
from ..methods import combinations as method
from ..methods._checks import Array
from ..methods.spillway import shortfall_bound
from ..models.earthquakes import Shaking, shaking_bands
from ..models.pool.breach_wave import breach_wave
from ..models.river import River
from ..models.spillway.design_combinations import DesignCombinations, Wave, overflow_after_quake
from ..models.spillway.outlets import DAYS_A_YEAR
from ..study.inputs_that_reach import dam_paths, failure_paths
from ..study.model import Study
from . import result as r
from .result import Chart, Column, Figure, Result, Rows, Step, Table
from .wording.roles import role_without_storage
from .wording.warnings import warnings_of

P, N = notation.probability, notation.number
_PAPER = "2009 paper on floods, eq. "
_BEYOND = "Flood beyond full capacity"
_CLEARLY_LOWER = 0.9
"""A link below this share of the chance that its wave is not passed draws a warning."""
_MOST_FLOOD_BANDS = 12
_CONTRIBUTIONS = {
    "flood": (
        "Flood with failed outlets",
        "The paper looks at two floods and independent outlets; the exact figure takes every flood, common causes "
        "and loss of power.",
    ),
    "earthquake": (
        "Earthquake, then flood",
        "The paper takes a year of floods from the complete group, and undamaged outlets; the exact figure takes "
        "the continuous curve, the time that the dam stays damaged, and jamming.",
    ),
    "waves": ("Waves", "The same formula, fed with the exact flood figures."),
    "temperature": ("Temperature", "The same formula, fed with the exact flood figures."),
    "ice": ("Ice", "The same formula, fed with the exact flood figures."),
    "upstream": (
        "Breach upstream",
        "The complete group holds only the listed floods, and one wave; the exact figure counts every year's "
        "flood and each dam's own wave.",
    ),
    "further": ("Further hazards", "Entered, and so the same in both."),
}


def combinations(study: Study, dam: str) -> Result:
    feeders, river = study.feeders[dam], River(study, tuple(study.above(dam)))
    waves = {key: breach_wave(study.dams[key], in_a_flood=True) for key in feeders}
    peaks = {key: wave.peak if wave else None for key, wave in waves.items()}
    loads = DesignCombinations(
        study.dams[dam], tuple(Wave(river.failure_of(key), peaks[key] or math.inf) for key in feeders)
    )
    limit, exact, published = study.limit_of(dam), loads.exact, loads.published
    total = loads.with_beyond_capacity(published if study.verdict_method == "published" else exact)
    ranked = _ranked(loads)
    warnings = warnings_of(loads.under_floods.findings())
    if unknown := [study.name_of(key) for key, peak in peaks.items() if peak is None]:
        warnings.append(
            f"No breach wave is given for {notation.listing(unknown)}, so it is taken to be too large to pass."
        )
    if unassessed := river.unassessed:
        warnings.append(f"{notation.listing(unassessed)}, upstream, has no probability of failure and counts as 0.")
    for key, wave in zip(feeders, loads.waves, strict=True):
        if (induced := river.induced[river.index[key]]) < _CLEARLY_LOWER * (not_passed := loads.wave_not_passed(wave)):
            warnings.append(
                f"Here the wave from {study.name_of(key)} counts as an accident whenever the spillway does not "
                f"pass it, with probability {P(not_passed)}. The overview uses the link's induced probability, "
                f"{P(induced)}, and so shows less."
            )
    standing = r.standing(total, limit)
    reads = dam_paths(study, dam, "hazards", "spillway", "floods")
    return Result(
        study,
        f"Flood and earthquake combinations: {study.name_of(dam)}",
        f"A design combination is exceeded with probability {notation.annual(total)}. The largest part is "
        f"“{ranked[0][0]}”. {role_without_storage(study.dams[dam])}",
        [
            Figure(
                "total",
                "A design combination is exceeded",
                total,
                limit=limit,
                help=f"The {study.verdict_method} total of eq. 28, with the floods beyond full capacity.",
            ),
            Figure(
                "published",
                "By the paper's method",
                published.total,
                limit=limit,
                help="Eq. 1 to 28 as printed. It misses common causes, so it can lie below the exact one.",
            ),
            Figure(
                "beyond_capacity",
                "A flood exceeds all outlets",
                loads.under_floods.beyond_capacity,
                limit=limit,
                help="A flood larger than all outlets together. Eq. 28 leaves it out.",
            ),
        ],
        reads + [path for key in feeders for path in failure_paths(study, key)],
        "unknown" if unassessed and standing == "within" else standing,
        [
            Figure(
                "exact",
                "Without floods beyond full capacity",
                exact.total,
                limit=limit,
                help="The paper's events, with the exact shortfall and the continuous flood curve.",
            ),
            *(Figure(key, label, getattr(exact, key), limit=limit) for key, (label, _) in _CONTRIBUTIONS.items()),
        ],
        lambda: warnings,
        tables=[
            r.comparison(
                partial(_comparison, loads),
                "Ranked by the exact figure. The method assumes that the dam "
                "fails as soon as a design combination is exceeded. Waves and ice exclude each other.",
            ),
            _cells_table(loads),
            _group_table(loads),
            _design_table(loads),
        ],
        charts=[
            Chart("contributions", "Contributions, ranked", partial(_ranking_chart, ranked, limit)),
            Chart(
                "heat_map",
                "Flood × earthquake: annual probability of failure",
                partial(_heat_map, loads),
                "After a damaging earthquake, only a flood that comes while the dam is still damaged counts.",
            ),
        ],
        explain=partial(_steps, loads),
    )


def _ranked(loads: DesignCombinations) -> Rows:
    rows = [
        (label, getattr(loads.published, key), getattr(loads.exact, key), why)
        for key, (label, why) in _CONTRIBUTIONS.items()
    ]
    beyond = (_BEYOND, None, loads.under_floods.beyond_capacity, "The published method leaves it out.")
    return sorted([*(row for row in rows if row[1] or row[2]), beyond], key=lambda row: -row[2])


def _comparison(loads: DesignCombinations) -> Rows:
    totals = (loads.published, loads.exact)
    return [
        *_ranked(loads),
        ("Total of eq. 28", *(each.total for each in totals), "Without the floods beyond full capacity."),
        ("All combinations", *map(loads.with_beyond_capacity, totals), "With them."),
    ]


def _ranking_chart(ranked: Rows, limit: float) -> Plot:
    series = {"Exact": [row[2] for row in ranked], "Published method": [row[1] or 0 for row in ranked]}
    return dots([row[0] for row in ranked], series, "Probability (a year)", [limit] * len(ranked))


def _cells(loads: DesignCombinations) -> tuple[list[str], list[str], Array, Array]:
    """Names of the flood and the earthquake bands; each cell's annual probability, and that of its failure."""
    under_floods, earthquake = loads.under_floods, loads.dam.hazards.earthquake
    listed = under_floods.floods.discharges[:: 1 + len(under_floods.floods.discharges) // _MOST_FLOOD_BANDS]
    edges, curve = np.concatenate([[0.0], listed[::-1]]), under_floods.floods.curve
    floods = [f"{N(low)} to {N(high)}" for low, high in pairwise(edges)] + [f"above {N(edges[-1])}"]
    bands = shaking_bands(earthquake) if earthquake else ()
    calm = 1 - sum(band.probability for band in bands)
    occurs = [calm * curve.exceedance(edges)]
    fails = [calm * method.overflow(under_floods.capacity, edges, curve)]
    for band in bands:
        assert earthquake
        occurs.append(band.probability * curve.exceedance(edges, earthquake.window / DAYS_A_YEAR))
        fails.append(overflow_after_quake(under_floods, earthquake, band, edges))
    return floods, ["No damage", *map(_band_name, bands)], _within_bands(occurs), _within_bands(fails)


def _within_bands(above_edges: list[Array]) -> Array:
    """From the probability above each edge to that between two, with a row for each band of floods."""
    return np.maximum(-np.diff(np.array(above_edges), append=0.0), 0.0).T


def _band_name(band: Shaking) -> str:
    if band.low is None:
        return "Above design"
    return f"{N(band.low, 2)} to {N(band.high, 2)} g" if band.high else f"above {N(band.low, 2)} g"


def _heat_map(loads: DesignCombinations) -> Plot:
    floods, quakes, _, fails = _cells(loads)
    return heat_table(
        "Earthquake (peak ground acceleration)", "Flood (m³/s)", quakes, floods, fails, "Probability (a year)"
    )


def _cells_table(loads: DesignCombinations) -> Table:
    def rows() -> Rows:
        floods, quakes, occurs, fails = _cells(loads)
        cells = [
            (
                floods[i],
                quakes[j],
                occurs[i, j],
                r.share(failure, float(occurs[i, j])),
                failure,
                r.share(failure, fails.sum()),
            )
            for (i, j), failure in np.ndenumerate(fails)
        ]
        return sorted(cells, key=lambda cell: -cell[4])

    columns = [Column("Flood", unit="m³/s"), Column("Earthquake"), r.annual("Both occur")]
    columns += [Column("Failure, given both", "probability"), r.annual("Failure"), Column("Share", "share")]
    return Table("scenarios", "Flood × earthquake scenarios", columns, rows, "Exact, and ranked by their share.")


def _group_table(loads: DesignCombinations) -> Table:
    def rows() -> Rows:
        floods, outlets = loads.under_floods.floods, loads.under_floods.outlets
        aeps = floods.exceedances

        def written(required: list[int], applies: bool) -> list[str | None]:
            if not applies:
                return [None] * len(aeps)
            return [f"{m} of {outlets.count}" if m <= outlets.count else "not passed" for m in required]

        after_quake = written(loads.required_after_quake, bool(loads.dam.hazards.earthquake))
        with_breach = written(loads.required_with_breach, bool(loads.all_waves))
        widths, weights = method.group_widths(aeps), method.complete_group(aeps)
        return list(zip(floods.discharges, aeps, widths, weights, after_quake, with_breach, strict=True))

    columns = [
        Column("Flood", "number", "m³/s"),
        r.annual("AEP"),
        Column("C, eq. 8–9", "probability"),
        r.annual("Weight, eq. 10"),
    ]
    columns += [Column("Outlets required after an earthquake"), Column("Outlets required with a breach wave")]
    return Table("complete_group", "The complete group of floods", columns, rows)


def _design_table(loads: DesignCombinations) -> Table:
    floods = loads.under_floods.floods
    rows = [("Design flood", floods.design_aep, floods.design), ("Check flood", floods.check_aep, floods.check)]
    weather = [
        (f"{name.capitalize()} at normal pool", aep, None) for name, aep in loads.weather.items() if aep is not None
    ]
    columns = [Column("Event"), r.annual("AEP"), Column("Discharge", "number", "m³/s")]
    title = f"Design events for class {loads.dam.consequence_class}"
    return Table(
        "design_events",
        title,
        columns,
        lambda: [*rows, *weather],
        "The class's presets, unless the study gives its own.",
    )


def _steps(loads: DesignCombinations) -> list[Step]:
    steps = [_flood_step(loads), _earthquake_step(loads), _weather_step(loads), _breach_step(loads), _total_step(loads)]
    return [step for step in steps if step]


def _weighted_terms(loads: DesignCombinations, required: list[int]) -> str:
    """Each flood's weight in the complete group, times the bound on too few outlets for it."""
    weights, outlets = method.complete_group(loads.under_floods.floods.exceedances), loads.under_floods.outlets
    return " + ".join(
        f"{P(c)} · {P(shortfall_bound(outlets.failures, m))}" for c, m in zip(weights, required, strict=True)
    )


def _flood_step(loads: DesignCombinations) -> Step:
    floods, outlets = loads.under_floods.floods, loads.under_floods.outlets
    published, exact = loads.published, loads.exact
    return Step(
        "Flood",
        (
            r"$$F = F_d\, W(m)\, (1 - F_c) + F_c\, W(n)$$ for the AEPs $F_d$ and $F_c$ of the design and the "
            "check flood, and the upper bound $W$ when $m$ of $n$ outlets are required. Exactly, over the "
            r"capacities $c$ that are left: $$F = \sum_c P(c)\, (\mathrm{AEP}(c) - "
            r"\mathrm{AEP}(c_{\text{full}}))$$"
        ),
        f"m = {outlets.required(floods.design)} for {N(floods.design)} m³/s, and n = {outlets.count}\n"
        f"F = {P(floods.design_aep)} · {P(outlets.bound(floods.design))} · (1 − {P(floods.check_aep)}) + "
        f"{P(floods.check_aep)} · {P(shortfall_bound(outlets.failures, outlets.count))} = {P(published.flood)}\n"
        f"Exact: F = {P(exact.flood)}, over {len(loads.under_floods.capacity.values):,} capacity states",
        _PAPER + "1–6",
    )


def _earthquake_step(loads: DesignCombinations) -> Step | None:
    if not (earthquake := loads.dam.hazards.earthquake):
        return None
    published, exact = loads.published, loads.exact
    return Step(
        "Earthquake, then flood",
        (
            r"$$E = \frac{1 - \gamma}{\tau} \sum_j C_j\, W(m_j)$$ where $m_j$ outlets pass flood $j$ and the "
            "drawdown $d$, and $W = 1$ from the design flood $Q_d$ up. Exactly, over the bands $b$ of "
            r"shaking, with the AEP taken within the window: $$E = \sum_b \sum_c P(b)\, P(c \mid b)\, "
            r"\mathrm{AEP}(\mathrm{min}(c - d, Q_d))$$"
        ),
        f"E = (1 − {N(earthquake.non_exceedance)}) / {N(earthquake.return_period)} · "
        f"({_weighted_terms(loads, loads.required_after_quake)}) = {P(published.earthquake)}\n"
        f"Exact, for a window of {N(earthquake.window)} days: E = {P(exact.earthquake)}",
        _PAPER + "7–14",
    )


def _weather_step(loads: DesignCombinations) -> Step | None:
    published, exact = loads.published, loads.exact
    lines = [
        f"{name.capitalize()}: {P(x)} · {P(published.above_normal_pool)} + (0.5 − {P(x)}) · 0.5 · "
        f"{P(published.flood)} = {P(value)}"
        for (name, x), value in zip(
            loads.weather.items(), (published.waves, published.temperature, published.ice), strict=True
        )
        if x is not None
    ]
    if not lines:
        return None
    together = f"Weather = {P(published.weather)}. Exact, with N = {P(exact.above_normal_pool)}: {P(exact.weather)}"
    return Step(
        "Waves, temperature and ice",
        (
            r"$$X = x N + 0.5\, (0.5 - x)\, F$$ for a load with the AEP $x$, where $N = F_d\, W(n)$. For waves"
            r" $V$, ice $I$ and temperature $T$: $$\text{Weather} = 1 - (1 - V (1 - I) - I (1 - V))\, (1 - "
            "T)$$"
        ),
        "\n".join([*lines, together]),
        _PAPER + "16–23",
    )


def _breach_step(loads: DesignCombinations) -> Step | None:
    if not loads.all_waves:
        return None
    floods, published, exact = loads.under_floods.floods, loads.published, loads.exact
    waves = " and ".join(f"{P(wave.probability)} · {P(loads.wave_not_passed(wave))}" for wave in loads.all_waves)
    return Step(
        "Breach upstream",
        (
            r"$$B = P(\text{breach})\, (F_c + (1 - F_c) \sum_j C_j\, W(m_j))$$ where $m_j$ outlets pass flood "
            "$j$ and the wave $w$ together. Exactly, for each dam directly upstream, and the check flood "
            r"$Q_c$: $$B = P(\text{breach}) \sum_c P(c)\, \mathrm{AEP}(\mathrm{min}(c - w, Q_c))$$"
        ),
        f"B = {P(loads.breach.probability)} · ({P(floods.check_aep)} + (1 − {P(floods.check_aep)}) "
        f"({_weighted_terms(loads, loads.required_with_breach)})) = {P(published.upstream)}\n"
        f"Exact, from {waves}: B = {P(exact.upstream)}",
        _PAPER + "24–27",
    )


def _total_step(loads: DesignCombinations) -> Step:
    published, exact = loads.published, loads.exact
    totals = [
        f"{name}: O = {' + '.join(P(part) for part in (each.earthquake, each.weather, each.upstream, each.further))};  "
        f"P = {P(each.flood)} · (1 − {P(each.others)}) + {P(each.others)} = {P(each.total)}"
        for name, each in (("Published", published), ("Exact", exact))
    ]
    totals.append(
        f"With {P(loads.under_floods.beyond_capacity)} for floods beyond full capacity added to the exact F: "
        f"{P(loads.with_beyond_capacity(exact))}"
    )
    formula = "$$P = F (1 - O) + O$$ where $O$ is the sum of $E$, the weather, $B$ and the further hazards."
    return Step("Total", formula, "\n".join(totals), _PAPER + "28")
