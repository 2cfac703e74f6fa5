"""Adding dams, structures, failure modes and other named rows, and removing dams."""

from dataclasses import dataclass
from typing import Any

from .. import floods, reservoir, tables
from ..model import COPIED, OFFERED, STARTER, TIED, Study
from ..origins import ENTERED, edit, with_marks, with_origins
from ..part import StudyError
from ..paths import exists, is_within, locate, with_values
from ..placeholders import is_placeholder
from ..starters import add_starter, on_the_dams_datum
from ..tables import distinct_name
from .offered_modes import OFFERED_MODES, tied_curve
from .outlines import OUTLINES
from .stating import stated

BODIES = {"embankment": "Embankment", "gravity": "Gravity dam"}
SPILLWAYS: dict[str, dict[str, Any]] = {
    "gated": {"name": "Gated bays", "count": 4, "capacity": 600, "hoist_failure_rate": 0.02, "common_cause": 0.1},
    "free": {"name": "Free crest", "count": 1, "capacity": 2400, "needs_power": False, "gate": "no"},
}
_STARTER_POWER_LOSS = 1e-3
_FIRST_MODES = {"embankment": ("overtopping", "erosion"), "gravity": ("scour",)}
_STARTER_HAZARD = [{"aep": aep, "acceleration": g} for aep, g in ((1e-2, 0.05), (1e-3, 0.12), (1e-5, 0.45))]
_ROW_STARTERS: dict[str, dict[str, Any]] = {
    "further": {"probability": 1e-5},
    "common_causes": {"beta": 0.1},
    "basin_events": {"probability": 1e-4},
    "shapes": {"hydrograph": [{"time": hour, "discharge": flow} for hour, flow in ((0, 0), (24, 1), (72, 0))]},
}


def _new_row(study: Study, table: str, name: str) -> tuple[str, str]:
    """Its path, and its name numbered if that is taken."""
    rows = locate(study, table).value
    taken, numbered, number = {row.name for row in rows.values()}, name, 1
    while numbered in taken:
        number += 1
        numbered = f"{name} {number}"
    return f"{table}.{tables.new_key(numbered, rows)}", numbered


def last_key(study: Study, table: str) -> str:
    return str(list(locate(study, table).value)[-1])


@dataclass(frozen=True)
class Site:
    """Where on the river a new dam goes. With neither neighbour, it is joined to no other."""

    upstream: str | None = None
    """The new dam comes between this one and its present next."""
    downstream: str | None = None


def with_dam(study: Study, name: str, consequence_class: str, site: Site) -> Study:
    return _placed(study, {"name": distinct_name(study, "dams", name), "consequence_class": consequence_class}, site)


def _placed(study: Study, dam: dict[str, Any], site: Site) -> Study:
    key = tables.new_key(dam["name"], tables.dam_keys_in_use(study))
    if site.upstream is None:
        return edit(study, {f"dams.{key}": dam | {"downstream": site.downstream}})
    # A probability that was entered for the old link says nothing of the new one.
    relinked = {f"dams.{site.upstream}.downstream": key, f"dams.{site.upstream}.induced": None}
    return edit(study, {f"dams.{key}": dam | {"downstream": study.dams[site.upstream].downstream}, **relinked})


def with_kind(study: Study, dam: str, body: str, spillway: str) -> Study:
    """The parts of such a dam that this one lacks, as placeholders."""
    path, found = f"dams.{dam}", study.dams[dam]
    if not found.floods:
        study = add_starter(study, f"{path}.floods", floods.STARTER)
    if not found.reservoir:
        values = {name: value for name, value in reservoir.STARTER.items() if name != "crest_length"}
        study = add_starter(study, f"{path}.reservoir", values)
    if not found.spillway:
        study = with_outlets(study, dam, spillway)
    if body == "embankment" and not found.breach.given():
        # A concrete dam's breach needs a width, which only the engineer can give.
        depth = f"{path}.breach.depth"
        study = on_the_dams_datum(with_marks(edit(study, {depth: 1}), {depth: TIED}), path)
    return study if found.structures else with_structure(study, dam, body)


def with_outlets(study: Study, dam: str, kind: str) -> Study:
    table, values, pool = f"dams.{dam}.spillway.outlets", SPILLWAYS[kind], study.dams[dam].reservoir
    sill = min(pool.normal_level, pool.surcharge_level - 0.1) if pool else None
    if not study.dams[dam].spillway:
        key = tables.new_key(values["name"], ())
        path = f"{table}.{key}"
        study = add_starter(study, f"dams.{dam}.spillway", {"outlets": {key: values | {"sill_level": sill}}})
    else:
        path, name = _new_row(study, table, values["name"])
        study = add_starter(study, path, values | {"name": name, "sill_level": sill})
    if kind == "free":
        return with_marks(study, {f"{path}.count": ENTERED})
    # What fails every gate at once usually governs, so it is asked for and not left at 0.
    if not locate(study, power := f"dams.{dam}.spillway.power_loss").is_given:
        study = with_marks(edit(study, {power: _STARTER_POWER_LOSS}), {power: STARTER})
    return study


def with_structure(study: Study, dam: str, body: str) -> Study:
    path, name = _new_row(study, f"dams.{dam}.structures", BODIES[body])
    study = edit(study, {path: {"name": name}})
    if body == "gravity":
        study = with_section(study, path)
    for mode in _FIRST_MODES[body] if study.dams[dam].crest_level is not None else ():
        study = with_mode(study, path, mode)
    return study


def with_section(study: Study, structure: str) -> Study:
    """The strengths are placeholders, and their scatter is offered. The pool follows the reservoir's."""
    path = f"{structure}.section"
    study = add_starter(study, path)
    marks = {f"{path}.{name}": OFFERED for name in ("friction", "cohesion", "pool_level")}
    marks |= {f"{path}.{name}.mean": STARTER for name in ("friction", "cohesion")}
    has_a_pool = study.dams[structure.split(".")[1]].reservoir
    return with_marks(study, marks | {f"{path}.pool_level.mean": TIED if has_a_pool else STARTER})


def known_height(study: Study, section: str) -> float | None:
    """That of the section's outline, unless it rests on a placeholder."""
    place, pool = locate(study, section), f"dams.{section.split('.')[1]}.reservoir"
    has_a_real_face = not all(is_placeholder(study, place.child(face)) for face in ("upstream_face", "downstream_face"))
    has_real_levels = locate(study, pool).value and not any(
        is_placeholder(study, locate(study, path)) for path in (f"{pool}.crest_level", f"{section}.base_level")
    )
    return place.value.outline.height if has_a_real_face or has_real_levels else None


def with_plain_outline(study: Study, section: str, base_width: str, crest_width: str, height: str = "") -> Study:
    """A vertical upstream face and a straight downstream one, which meets the crest block on its way to the top."""
    spec = locate(study, f"{section}.downstream_face").kind.specs()["y"]

    def metres(label: str, typed: str) -> float:
        try:
            return float(spec.read(typed))
        except ValueError as error:
            raise StudyError(f"{label} {error}." if typed.strip() else f"{label} is missing.") from None

    base, crest = metres("Base width", base_width), metres("Crest width", crest_width)
    top = (None if height.strip() else known_height(study, section)) or metres("Height", height)
    if not top > 0:
        raise StudyError("The height must be above 0.")
    if not 0 < crest < base:
        raise StudyError("The crest must be wider than 0, and narrower than the base.")
    corners: dict[str, list[tuple[float, float]]] = {
        "upstream_face": [(0, 0), (0, top)],
        "downstream_face": [(base, 0), (crest, round(top * (1 - crest / base), 3)), (crest, top)],
    }
    faces = {f"{section}.{face}": [{"x": x, "y": y} for x, y in points] for face, points in corners.items()}
    return with_marks(stated(study, faces), dict.fromkeys(faces, ENTERED))


def _with_a_hazard_curve(study: Study, dam: str) -> Study:
    if locate(study, hazard := f"{dam}.hazards.earthquake.hazard").value:
        return study
    return with_marks(edit(study, {hazard: _STARTER_HAZARD}), {hazard: STARTER})


def _with_a_crest(study: Study, dam: str) -> Study:
    found = locate(study, dam).value
    return study if found.reservoir or found.pool_frequency else add_starter(study, f"{dam}.reservoir")


def with_event_tree(study: Study, structure: str, outline: str) -> Study:
    """Its steps are unfilled, so its line of the ledger is open. A structure that is missing is added."""
    offered, dam = OUTLINES[outline], ".".join(structure.split(".")[:2])
    if not exists(study, structure):
        study = edit(study, {structure: {"name": BODIES["embankment"]}})
    if offered.fields.get("load") == "earthquake":
        study = _with_a_hazard_curve(study, dam)
    path, name = _new_row(study, f"{structure}.modes", offered.name)
    return edit(study, {path: {"name": name, **offered.mode}})


def with_row_moved_up(study: Study, path: str) -> Study:
    table, _, key = path.rpartition(".")
    rows = locate(study, table).value
    keys = list(rows)
    keys.insert(max(keys.index(key) - 1, 0), keys.pop(keys.index(key)))
    return with_values(study, {table: {each: rows[each] for each in keys}})


def with_mode(study: Study, structure: str, offered: str) -> Study:
    mode, dam = OFFERED_MODES[offered], ".".join(structure.split(".")[:2])
    is_shaken = mode.fields.get("load") == "earthquake"
    study = _with_a_hazard_curve(study, dam) if is_shaken else _with_a_crest(study, dam)
    found = locate(study, dam).value
    curve = {}
    if mode.is_tied:
        curve = tied_curve(found.reservoir.normal_level if found.reservoir else found.usual_level, found.crest_level)
    path, name = _new_row(study, f"{structure}.modes", mode.name)
    added = edit(study, {path: {"name": name, **mode.fields, **curve}})
    return with_marks(added, {f"{path}.{each}": TIED if mode.is_tied else OFFERED for each in ("median", "spread")})


def with_row(study: Study, table: str, name: str) -> Study:
    """A named row of any other table. A number that it cannot do without starts as a placeholder."""
    place, name = locate(study, table), distinct_name(study, table, name)
    path, values = f"{table}.{tables.new_key(name, place.value)}", _ROW_STARTERS.get(place.key, {})
    if place.key == "zones":
        values = {"top_level": locate(study, table.rpartition(".")[0]).value.top_level}
    added = edit(study, {path: {"name": name, **values}})
    return with_marks(added, {f"{path}.{field}": STARTER for field in values})


def with_copy(study: Study, source: str, name: str, consequence_class: str, site: Site) -> Study:
    """Every number is the other dam's, so the verdict is withheld. Rulings and links are not copied."""
    original = study.dams[source]
    left_behind = ("name", "consequence_class", "downstream", "induced", "induced_overrides", "ledger")
    parts = {field: value for field, value in original.given().items() if field not in left_behind}
    notes = {
        "no_verdict": f"It is a copy of {study.name_of(source)[:200]}, and its numbers are not yet its own.",
        "not_assessed": original.ledger.not_assessed or None,
    }
    own = {"name": distinct_name(study, "dams", name), "consequence_class": consequence_class, "ledger": notes}
    copied = _placed(study, parts | own, site)
    path = f"dams.{last_key(copied, 'dams')}"
    marks = {f"{path}.{field}": COPIED for field in parts}
    marks |= {
        path + at.removeprefix(f"dams.{source}"): mark
        for at, mark in study.origins.items()
        if mark in (STARTER, TIED) and any(is_within(at, f"dams.{source}.{field}") for field in parts)
    }
    return with_origins(copied, {**copied.origins, **marks})


def without_dam(study: Study, dam: str) -> Study:
    """The river is joined across it, and its own uncertain inputs and pinned sliders go with it."""
    place = locate(study, "dams")
    shorter = tables.with_rows(
        study, place, [row for row in tables.table_rows(study, place) if row[tables.KEY_COLUMN] != dam]
    )
    uncertain = [row for row in study.uncertainty if not is_within(row.path, f"dams.{dam}")]
    pinned = [path for path in study.pinned if not is_within(path, f"dams.{dam}")]
    return edit(shorter, {"uncertainty": uncertain or None, "pinned": pinned or None})
