"""The replay of one storm: its choices, the film, the hydrographs and the table."""

import streamlit as st

from hydrorisk_core.analyses.cascade.replay import Replay, chosen_replay, likeliest_replay, most_exposed, parts_of
from hydrorisk_core.analyses.result import Subject
from hydrorisk_core.models.basin.wave_effects import routes_waves
from hydrorisk_core.models.replay.storm import can_be_replayed, river_of
from hydrorisk_core.models.verdict.verdicts import verdicts_of
from hydrorisk_core.study.model import Study

from . import render, session
from .assumptions import assumed_mark
from .page import result_now
from .text import literal, note

_WAYS = ("The likeliest way to lose a dam", "A storm of your choice")
_YEARS = (2, 10, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 1_000_000)
_MOST_DAMS_WITH_GATES = 12


def _stuck_outlets(study: Study, dam: str) -> dict[str, tuple[int, ...]]:
    routed = [key for key in river_of(study, dam) if routes_waves(study.dams[key])]
    stuck = {}
    with st.popover("Gates that are stuck"):
        for key in routed[:_MOST_DAMS_WITH_GATES]:
            spillway = study.dams[key].spillway
            assert spillway
            stuck[key] = tuple(
                st.select_slider(
                    literal(f"{study.name_of(key)}: {row.name or name}"),
                    range(row.count + 1),
                    key=f"replay-stuck:{key}:{name}:{row.count}",
                    persist_state="session",
                )
                for name, row in spillway.outlets.items()
                if row.count
            )
    return stuck


def _chosen(study: Study) -> Replay | None:
    names, river = study.distinct_names(), verdicts_of(study).river
    with st.container(horizontal=True, vertical_alignment="bottom"):
        way = st.selectbox("Replay", _WAYS, key="replay-way", persist_state="session")
        if way == _WAYS[0]:
            first = list(names).index(most_exposed(river))
            dam = st.selectbox(
                "Dam to lose", names, first, names.__getitem__, key="replay-lost", persist_state="session"
            )
            return likeliest_replay(river, dam)
        years = st.selectbox(
            "Flood's return period (years)",
            _YEARS,
            _YEARS.index(1000),
            "{:,}".format,
            key="replay-years",
            persist_state="session",
        )
        fates = {(key, True): name for key, name in names.items()}
        fates |= {(key, False): f"None, down to {names[key]}" for key, dam in study.dams.items() if not dam.downstream}
        dam, fails = st.selectbox(
            "Dam that fails", fates, 0, fates.__getitem__, key="replay-fails", persist_state="session"
        )
        return chosen_replay(study, years, _stuck_outlets(study, dam), dam, fails)


def replay() -> None:
    if not (result := result_now(Subject("cascade"), awaits_the_mean=False)):
        return
    if not can_be_replayed(result.study):
        note(
            "A replay needs a dam with a breach that has a depth or a peak, and a dam with floods, outlets, a "
            "reservoir and a failure mode."
        )
        return
    if not (shown := _chosen(result.study)):
        note("Nothing is counted against this dam, so it has no likeliest way to be lost.")
        return
    render.standing_box(shown.sentence, "own")
    parts, is_downloadable = parts_of(lambda: shown), not session.is_presenting()
    film, flows = st.container(key="replay").columns([1.6, 1], gap="medium")
    with film:
        render.chart(parts.profile, result, is_downloadable)
    with flows:
        render.chart(parts.hydrographs, result, is_downloadable)
    render.table(parts.table, result, lambda _: parts.table)
    assumed_mark(result, Subject("cascade"))
    render.warnings(result)
