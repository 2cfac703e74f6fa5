"""The fields of each part of a dam's description. The pages of the analyses show the same ones under Edit."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hydrorisk_core.analyses.description.progress import PARTS, progress_of
from hydrorisk_core.study.describing import new_parts
from hydrorisk_core.study.inputs_that_reach import limit_path
from hydrorisk_core.study.origins import edit
from hydrorisk_core.study.paths import locate
from hydrorisk_core.study.placeholders import accepted

from . import session
from .dialogs import ask_first
from .editors import button, editor, fold, inputs, offer, offer_outlets, remove_button
from .fields import fields
from .ledger import rule_out
from .links import go_to, landing
from .text import heading, literal, note
from .uploads import record_upload

_WAVE = ["breach", "reach", "induced_overrides"]


def part_editor(dam: str, part: str) -> None:
    study = session.stated_study()
    progress = progress_of(study, dam)[part]
    _EDITORS[part](f"dams.{dam}", dam)
    if progress.placeholders:
        names = "; ".join(dict.fromkeys(place.spec.label for place in progress.placeholders))
        button(
            f"Accept the {len(progress.placeholders)} remaining as assumptions",
            partial(accepted, paths=[place.path for place in progress.placeholders]),
            f"accept:{dam}:{part}",
            help=literal(f"The verdict may then rest on these made-up values, which stay marked: {names}."),
        )


def part_editors(dam: str, *parts: str) -> None:
    for part in parts:
        st.subheader(PARTS[part].title, anchor=False)
        part_editor(dam, part)


def _river(path: str, dam: str) -> None:
    study = session.stated_study()
    editor(path, only=["name", "consequence_class", "downstream"])
    fields([locate(study, limit_path(study, dam))])
    note("Leave the next two empty to have them worked out from the other parts.")
    editor(path, only=["prior", "induced"])
    panel = fold("The wave from its breach", f"{path}.breach", [f"{path}.{part}" for part in _WAVE])
    if panel.open:
        with panel:
            editor(path, only=_WAVE)
    remove_dam_button(dam)


def remove_dam_button(dam: str) -> None:
    workspace = session.workspace()
    name = workspace.study.name_of(dam)
    st.button(
        literal(f"Remove {name}"),
        key=f"remove:dams.{dam}",
        type="tertiary",
        icon=":material/delete:",
        on_click=ask_first,
        args=(
            f"Remove {name}?",
            "All that describes it goes too, and the river is joined across it. Undo can bring it back.",
            "Remove it",
            lambda: workspace.change(new_parts.without_dam(workspace.study, dam)),
        ),
    )


def _floods(path: str, dam: str) -> None:
    floods, is_entered = (found := session.stated_study().dams[dam]).floods, bool(found.pool_frequency)
    if is_entered:
        _entered_pool(path)
        heading("Floods")
    note(
        f"The curve is fitted to a record of {len(floods.record):,} peaks."
        if floods and floods.curve_source == "record"
        else "Give a record, or a table of design floods. One is enough."
    )
    record_upload(dam)
    editor(f"{path}.floods")
    if not is_entered:
        panel = fold("Or enter a pool-frequency curve", f"{path}.pool_frequency", [f"{path}.pool_frequency"])
        if panel.open:
            with panel:
                _entered_pool(path)


def _entered_pool(path: str) -> None:
    study = session.stated_study()
    entered = locate(study, f"{path}.pool_frequency")
    note("An entered curve takes the place of floods and routing. Gate rates and waves from upstream do not move it.")
    editor(entered.path, only=["curve"])
    if entered.value:
        if not locate(study, f"{path}.reservoir").value or entered.value.crest_level is not None:
            editor(entered.path, only=["crest_level"])
        remove_button(entered)


def _outlets(path: str, dam: str) -> None:
    if session.stated_study().dams[dam].spillway:
        editor(f"{path}.spillway")
        return
    with landing(f"{path}.spillway"), st.container(horizontal=True):
        offer_outlets(dam, f"{path}.spillway")


def _earthquake(path: str, dam: str) -> None:
    earthquake = locate(session.stated_study(), f"{path}.hazards.earthquake")
    editor(earthquake.path, only=["hazard"])
    if earthquake.value:
        others = [child for child in earthquake.children() if child.key != "hazard"]
        panel = fold("Gates that jam, and the design earthquake", earthquake.path, [child.path for child in others])
        if panel.open:
            with panel:
                inputs(others)
        remove_button(earthquake)
    rule_out([dam], "earthquake")


def _consequences(path: str, _: str) -> None:
    note(f"Of this dam's failure alone. The cost is in {session.stated_study().currency}.")
    editor(f"{path}.consequences")


def _other(path: str, dam: str) -> None:
    found = session.stated_study().dams[dam]
    with landing(f"{path}.ledger"):
        rule_out([dam])
    editor(f"{path}.hazards", only=["further", "weather", "outside_dam"])
    heading("Fault tree")
    if found.fault_tree:
        st.button("Edit its fault tree", on_click=go_to, args=(f"{path}.fault_tree",), icon=":material/arrow_forward:")
    else:
        offer(f"{path}.fault_tree")
    editor(f"{path}.ledger", only=["no_verdict"])
    if found.ledger.no_verdict:
        button("Release its verdict", lambda study: edit(study, {f"{path}.ledger.no_verdict": None}), "release")
    editor(f"{path}.ledger", only=["ruled_out", "not_assessed"] if found.ledger.ruled_out else ["not_assessed"])


_EDITORS: dict[str, Callable[[str, str], None]] = {
    "river": _river,
    "floods": _floods,
    "outlets": _outlets,
    "reservoir": lambda path, _: editor(f"{path}.reservoir"),
    "structures": lambda path, _: editor(f"{path}.structures"),
    "earthquake": _earthquake,
    "consequences": _consequences,
    "other": _other,
}
