"""The tables of the breaches, and of the waves that they send down the river."""

from ...models.pool.breach_wave import breach_wave, described_breach, toe_peak
from ...models.pool.flood_shapes import HOUR, MILLION
from ...models.pool.reaches import travel
from ...models.river import River
from .. import result as r
from ..result import Column, Rows, Table
from ..wording.lines import line_name

GROUP = "Waves"


def origins_table(river: River) -> Table:
    def rows() -> Rows:
        return [
            (name, line_name(river.study, key, origin), chance, r.share(chance, failure))
            for key, name, failure in zip(river.keys, river.names, river.failure.tolist(), strict=True)
            for origin, chance in river.waves_by_origin(key).items()
            if chance > 0
        ]

    columns = [Column("Dam"), Column("Destroyed by"), r.annual("Probability"), Column("Share of its total", "share")]
    note = (
        "The dam would have stood without the wave, which may have passed dams that fell or stood. Where several dams "
        "fail by themselves in one event, they share its wave by their volumes."
    )
    return Table("waves", "Waves by origin", columns, rows, note, GROUP)


def breaches_table(river: River) -> Table:
    def rows() -> Rows:
        breaches = []
        for key, name in zip(river.keys, river.names, strict=True):
            dam = river.study.dams[key]
            described, wave = described_breach(dam), breach_wave(dam, in_a_flood=True)
            if not (dam.downstream and described and wave):
                continue
            opening, peak = None if dam.breach.peak else described.opening(described.crest), toe_peak(described)
            figures = (
                wave.volume / MILLION,
                opening.bottom_width if opening else None,
                opening.formation_time / HOUR if opening else None,
                peak,
                described.empirical_peak if dam.breach.kind == "embankment" else None,
                travel(dam.reach, peak).time / HOUR if dam.reach else None,
                wave.peak,
            )
            rounded = (None if figure is None else r.rounded(figure, 3) for figure in figures)
            breaches.append((name, dam.breach.kind if opening else "entered peak", *rounded))
        return breaches

    columns = [
        Column("Breach at"),
        Column("Kind"),
        Column("Volume", "number", "10⁶ m³"),
        Column("Bottom width", "number", "m"),
        Column("Forms in", "number", "hours"),
        Column("Peak in use", "number", "m³/s"),
        Column("Peak by Froehlich's 1995 formula", "number", "m³/s"),
        Column("Travel time", "number", "hours"),
        Column("Peak at the next dam", "number", "m³/s"),
    ]
    note = (
        "From a pool at the crest, with no inflow. The probabilities use the pool at which each failure happens. "
        "Estimates of a breach scatter widely: for Banqiao a growing breach gives 35,000 to 39,000 m³/s, the formula "
        "12,500, and 78,100 was reported. Try a peak twice as high before you rely on a dam that just stands. The "
        "reaches give no flood map."
    )
    return Table("breaches", "The breaches", columns, rows, note, GROUP)
