"""One storm on the river, told as a film, hydrographs and a table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ... import notation
from ...caching import cached, cached_property
from ...charts import style
from ...charts.curves import Axis, Series, curves
from ...charts.long_profile import POINTS_A_REACH, DamNow, Moment, ProfileDam, long_profile
from ...charts.style import Plot
from ...models.basin.wave_effects import routes_waves
from ...models.pool.breach_wave import described_breach, sends_a_wave
from ...models.pool.flood_shapes import HOUR
from ...models.pool.routed_dam import routed_dam
from ...models.replay.film import Track, moments_of, span_of
from ...models.replay.likeliest import Way, likeliest_way
from ...models.replay.storm import Played, Storm, chosen_storm, played
from ...models.river import River
from ...study.model import Study
from ..result import Chart, Column, Rows, Table, rounded

N = notation.number
_FRAMES = 70
_MOST_DRAWN = 6
_USUAL_YEARS = 1000
_LEAST_CHANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Replay:
    study: Study
    storm: Storm
    opening: str = ""
    """Why this storm is shown."""

    @cached_property
    def _tracks(self) -> dict[str, Track]:
        return {key: Track(each) for key, each in played(self.study, self.storm).items()}

    @cached_property
    def _drawn(self) -> list[str]:
        """From the dam above the first that falls, if there are too many for one picture."""
        course = list(self.storm.course)
        first = next((place for place, key in enumerate(course) if self._tracks[key].played.at_the_dam.falls), 0)
        start = max(min(first - 1, len(course) - _MOST_DRAWN), 0)
        return course[start : start + _MOST_DRAWN]

    @property
    def sentence(self) -> str:
        played = {key: track.played for key, track in self._tracks.items()}
        sentences = [
            _fate(self.study, key, each) for key, each in played.items() if each.at_the_dam.falls or each.wave.any()
        ]
        if any(sum(played[up].link.arriving.any() for up in self.study.feeders[key]) > 1 for key in played):
            sentences.insert(0, "The branches are timed so that their waves peak together where they join.")
        if len(sentences) > _MOST_DRAWN:
            sentences[_MOST_DRAWN:] = ["The table tells the rest."]
        if not sentences:
            sentences = ["Every dam stands."]
            if unrouted := [self.study.name_of(key) for key in played if not routes_waves(self.study.dams[key])]:
                sentences.append(f"For {notation.listing(unrouted)} that is assumed, since no flood is routed there.")
        sentences.insert(0, self.opening)
        if any(routes_waves(dam := self.study.dams[key]) and not routed_dam(dam).cases.is_single for key in played):
            sentences.append("Of a dam's several shapes of flood and starting pools, the harshest is shown.")
        return " ".join(sentences).strip()

    @property
    def _clock(self) -> str:
        has_a_breach = any(track.played.at_the_dam.falls for track in self._tracks.values())
        return "the first breach" if has_a_breach else f"the flood's peak at {self.study.name_of(self.storm.course[0])}"

    def rows(self) -> Rows:
        rows = []
        for key, track in self._tracks.items():
            dam, each, pool = self.study.dams[key], track.played, track.peak_pool
            arrives, is_routed = each.wave_arrives_at, routes_waves(dam)
            if not (is_routed or each.wave.any() or each.at_the_dam.falls):
                continue
            is_above = each.at_the_dam.leaves_the_table and not self._falls_within(key)
            flows = (
                rounded(flows.max(), 3) if is_routed or flows.any() else None for flows in (track.inflow, track.outflow)
            )
            rows.append(
                (
                    self.study.name_of(key),
                    1 / each.fortune.aep if each.fortune.aep and is_routed else None,
                    _shut(self.study, key, each) or ("none" if is_routed else None),
                    *((None, None) if arrives is None else (_hours(arrives), _hours(each.flood_peaks_at))),
                    *flows,
                    "above the table" if is_above else pool,
                    None if pool is None or is_above or not dam.reservoir else dam.reservoir.crest_level - pool,
                    _chance(each),
                    _outcome(each, is_routed),
                )
            )
        return rows

    def _falls_within(self, key: str) -> bool:
        """Its breach keeps the pool within the storage table."""
        reservoir, pool = self.study.dams[key].reservoir, self._tracks[key].peak_pool
        return bool(reservoir and pool is not None and pool <= reservoir.storage[-1].level)

    def profile(self) -> Plot:
        tracks, shares = [self._tracks[key] for key in self._drawn], np.linspace(0, 1, POINTS_A_REACH)
        largest = max(float(max(track.outflow.max(), track.inflow.max())) for track in tracks) or 1.0

        def at(time: float) -> Moment:
            dams = []
            for track in tracks:
                pool, opened = track.pool_at(time), track.opened_at(time)
                words = _words(pool, "breached" if opened else "")
                dams.append(DamNow(pool, opened, words, track.along_the_reach(time, shares) / largest))
            when = "before" if time < 0 else "after"
            return Moment(style.text(f"{abs(time) / HOUR:.1f} hours {when} {self._clock}"), dams)

        times = moments_of(tracks, _FRAMES).tolist()
        film = [at(time) for time in times]
        highest = [
            DamNow(
                track.peak_pool,
                float(track.played.at_the_dam.falls),
                _words(track.peak_pool, _outcome(track.played, track.peak_pool is not None).lower(), "peak"),
                track.highest_along_the_reach(shares) / largest,
            )
            for track in tracks
        ]
        dams = [_drawn_dam(self.study, key, self._tracks[key].played) for key in self._drawn]
        return long_profile(dams, Moment("The highest water of the whole storm", highest), film)

    def hydrographs(self) -> Plot:
        fallen = [key for key, track in self._tracks.items() if track.played.at_the_dam.falls]
        tracks = {key: self._tracks[key] for key in list(dict.fromkeys([*self._drawn, *fallen]))[:_MOST_DRAWN]}
        start, end = span_of(list(tracks.values()))
        series = []
        for colour, (key, track) in enumerate(tracks.items()):
            within = np.flatnonzero((track.times > start) & (track.times < end))
            shown = slice(max(within[0] - 1, 0), within[-1] + 2) if len(within) else slice(None)
            for flows, name, look in ((track.inflow, "in", "faint"), (track.outflow, "out", "line")):
                if flows.any():
                    label = f"{self.study.name_of(key)}, {name}"
                    series.append(Series(label, track.times[shown] / HOUR, flows[shown], look, colour=colour))
        hours = Axis(f"Hours after {self._clock}", ends=(start / HOUR, end / HOUR))
        return curves(hours, Axis("Discharge (m³/s)"), series)


def _hours(seconds: float) -> float:
    """Adding 0 keeps a minus sign off a rounded 0."""
    return round(seconds / HOUR, 1) + 0.0


def _chance(each: Played) -> float | str | None:
    """A dam with no flood and no wave falls for another reason than its pool."""
    if each.by_a_link is not None:
        return each.by_a_link
    if (chance := each.at_the_dam.probability) is None or not (each.fortune.aep or each.wave.any()):
        return None
    return rounded(chance, 2) if chance >= _LEAST_CHANCE else f"below {notation.power_of_ten(-6)}"


def _words(pool: float | None, state: str, kind: str = "pool") -> list[str]:
    return ["no levels given" if pool is None else f"{kind} {pool:.1f} m", state or " "]


def _outcome(each: Played, is_routed: bool) -> str:
    if (start := each.breached_at) is not None:
        return f"Falls at {_hours(start)} h"
    return "Stands" if is_routed or each.by_a_link is not None else "Not routed"


def _shut(study: Study, key: str, each: Played) -> str:
    if not each.fortune.state:
        return ""
    routed = routed_dam(study.dams[key])
    if (counts := routed.hydraulics.shut_in(each.fortune.state)) is None:
        return f"{notation.percent(routed.hydraulics.share_lost_in(each.fortune.state))} of the capacity"
    rows = [(row.name or name, row.count) for name, row in routed.under_floods.spillway.outlets.items() if row.count]
    return ", ".join(f"{name}: {shut:g} of {count}" for (name, count), shut in zip(rows, counts, strict=True) if shut)


def _fate(study: Study, key: str, each: Played) -> str:
    dam, name, arrives = study.dams[key], study.name_of(key), each.wave_arrives_at
    unsized = "" if not dam.downstream or described_breach(dam) else ", and the size of its own wave is not known"
    shut = f", with outlets shut ({shut})" if (shut := _shut(study, key, each)) else ""
    if arrives is None:
        flood = (
            f" in a {notation.return_period(each.fortune.aep)}-year flood" if each.fortune.aep else " at its usual pool"
        )
        return f"{name} falls{flood}{shut}{unsized}." if each.at_the_dam.falls else ""
    by_a_link = "" if each.by_a_link is None else ", by a link that is entered or taken as certain"
    outcome = f"falls{by_a_link}{unsized}" if each.at_the_dam.falls else f"stands{by_a_link}"
    if each.at_the_dam.levels is None and each.by_a_link is None and not each.at_the_dam.falls:
        outcome = "is not routed, so nothing says whether it stands"
    return (
        f"At {name} the wave rises from hour {N(_hours(arrives))} and peaks at hour {N(_hours(each.flood_peaks_at))}; "
        f"that dam{shut}{',' if shut else ''} {outcome}."
    )


def _drawn_dam(study: Study, key: str, each: Played) -> ProfileDam:
    pool, reach = study.dams[key].reservoir if each.at_the_dam.levels is not None else None, study.dams[key].reach
    levels = (pool.storage[0].level, pool.usual_level, pool.crest_level) if pool else None
    length = f"{N(reach.length, 3)} km" if reach and reach.length else ""
    time = f"{each.link.travel_time / HOUR:.1f} h" if each.link.travel_time else "no travel time"
    return ProfileDam(study.name_of(key), levels, ", ".join(filter(None, [length, time])))


def _how_it_starts(study: Study, way: Way, dam: str) -> str:
    where = "at the dam itself" if way.origin == dam else f"at {study.name_of(way.origin)}"
    event = study.basin_events[way.event].name or way.event if way.event else ""
    return {
        "storm": f"{where}, in a flood",
        "earthquake": f"{where}, in an earthquake",
        "alone": f"{where}, with no flood behind it",
        "outside_dam": f"at the dam outside the study above {study.name_of(way.origin)}",
        "basin_event": f"{where}, in “{event}”",
    }[way.episode]


@cached(16)
def likeliest_replay(river: River, dam: str) -> Replay | None:
    """None if nothing is counted against the dam."""
    if not river.strikes or not (found := likeliest_way(river.strikes, dam)):
        return None
    (way, storm), study = found, river.study
    share = notation.percent(min(way.probability / river.failure_of(dam), 1.0))
    opening = (
        f"The likeliest way to lose {study.name_of(dam)} starts {_how_it_starts(study, way, dam)}: {share} of its "
        "probability. This is a typical case of it."
    )
    return Replay(study, storm, opening)


def chosen_replay(study: Study, years: float, stuck: dict[str, tuple[int, ...]], dam: str, fails: bool) -> Replay:
    opening = (
        f"Every dam has its own {N(years)}-year flood. "
        + (f"{study.name_of(dam)} is made to fail. Any other dam" if fails else "A dam")
        + " falls if that is likelier than not at its highest pool."
    )
    return Replay(study, chosen_storm(study, years, stuck, dam, fails), opening)


def most_exposed(river: River) -> str:
    """The dam that owes the largest share of its probability to waves."""
    shares = np.divide(river.inherited, river.failure, out=np.zeros(len(river.keys)), where=river.failure > 0)
    return river.keys[int(np.argmax(shares if shares.any() else river.failure))]


@dataclass(frozen=True)
class ReplayParts:
    profile: Chart
    hydrographs: Chart
    table: Table


def parts_of(replay: Callable[[], Replay]) -> ReplayParts:
    """Nothing is routed until one of them is shown."""
    profile = Chart(
        "replay",
        "One storm on the river",
        lambda: replay().profile(),
        f"Not to scale: each pool is drawn against its own crest, for up to {_MOST_DRAWN} dams on one way down the "
        "river, with the peak's travel times. The waves go through level pools and plain valleys. This is no flood "
        "map.",
        group="",
        give_lead=lambda: replay().sentence,
    )
    timing = "Each dam's flood is timed so that its peak meets the wave's, which errs toward safety."
    flows = Chart("replay_hydrographs", "Inflow and outflow at each dam", lambda: replay().hydrographs(), timing, "")
    columns = [
        Column("Dam"),
        Column("Its flood", "period", "years"),
        Column("Outlets shut"),
        Column("Wave arrives", "number", "hours"),
        Column("Wave peaks", "number", "hours"),
        Column("Peak inflow", "number", "m³/s"),
        Column("Peak outflow", "number", "m³/s"),
        Column("Peak pool", "level", "m"),
        Column("Freeboard", "level", "m"),
        Column("Chance that it fails", "probability"),
        Column("Outcome"),
    ]
    note = (
        "Hours count from the first breach, or with none from the first flood's peak. A wave has arrived once it "
        "brings a twentieth of its peak, which can be well before one travel time. A freeboard below 0 is a depth "
        "over the crest. The chance is that of an entered link, or of the fragility curves at the pool that the dam "
        "would reach if it stood. The figure “One storm on the river” says which storm this is."
    )
    return ReplayParts(
        profile, flows, Table("replay", "One storm, dam by dam", columns, lambda: replay().rows(), note, "")
    )


def usual_parts(river: River) -> ReplayParts:
    """For a report: the likeliest way to lose the dam that waves threaten most."""

    def replay() -> Replay:
        first = next(key for key, dam in river.study.dams.items() if sends_a_wave(dam))
        return likeliest_replay(river, most_exposed(river)) or chosen_replay(river.study, _USUAL_YEARS, {}, first, True)

    return parts_of(cache(replay))
