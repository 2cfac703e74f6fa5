"""Two studies side by side: which inputs changed, which verdicts, and which change did most."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from .. import notation
from ..analyses import result as r
from ..analyses.result import Chart, Column, Figure, Result, Table
from ..analyses.verdict.sentences import failed_checks
from ..charts.rankings import dots
from ..models.verdict.verdicts import Verdicts, settled_verdicts
from ..progress import Progress, stage, unwatched
from ..study.comparing import Change, changes_between
from ..study.inputs_that_reach import river_paths
from ..study.model import Study
from ..study.part import Part
from ..study.paths import Place
from .change_effects import Effect, effects_of

P = notation.probability
TITLE = "Changes since the earlier study"
_MOST_CHARTED, _MOST_ROWS_WRITTEN, _LONGEST_VALUE = 12, 2, 240


def _written_row(row: Part) -> str:
    specs = row.specs()
    cells = (
        f"{specs[name].label} {specs[name].write(value)} {specs[name].unit}" for name, value in row.given().items()
    )
    return ", ".join(cell.strip() for cell in cells)


def _written(place: Place | None, other: Place | None) -> str:
    if place is None or place.value is None:
        return "none"
    words = place.written_exactly
    if place.spec.kind == "table" and not place.is_keyed:
        shared = set(other.value or ()) if other else set()
        own = [row for row in place.value if row not in shared]
        if len(own) > _MOST_ROWS_WRITTEN:
            words += f", {len(own):,} of them not in the other"
        elif own:
            words += f". Only here: {'; '.join(map(_written_row, own))}"
    words += "" if place.is_given else " (not given)"
    return words if len(words) <= _LONGEST_VALUE else f"{words[:_LONGEST_VALUE]}…"


def _changed_design_checks(earlier: Study, later: Study) -> dict[str, str]:
    """By the name of each dam whose failed checks are others now."""
    changed = {}
    for dam in (dam for dam in later.dams if dam in earlier.dams):
        if (then := failed_checks(earlier, dam)) != (now := failed_checks(later, dam)):
            changed[later.name_of(dam)] = f"Earlier: {then or 'None failed.'} Now: {now or 'None fails.'}"
    return changed


def _verdict_rows(before: Verdicts, after: Verdicts) -> Iterator[tuple[Any, ...]]:
    def cells(verdicts: Verdicts, dam: str) -> tuple[Any, ...]:
        if dam not in verdicts.study.dams:
            return None, None, None, "Not in the study"
        whole = verdicts.of(dam).whole
        mean = whole.mean.probability if whole.mean else None
        return whole.account.bounds.probability, mean, whole.account.limit, r.VERDICTS[verdicts.of(dam).standing]

    for dam in dict.fromkeys([*after.study.dams, *before.study.dams]):
        yield (after if dam in after.study.dams else before).study.name_of(dam), *cells(before, dam), *cells(after, dam)


def _summary(changes: list[Change], turned: list[str], effects: list[Effect]) -> str:
    if not changes:
        return "The two studies have the same inputs." + (f" Yet {notation.listing(turned)}." if turned else "")
    told = f"{len(changes):,} input{'s have' if len(changes) > 1 else ' has'} changed since the earlier study. "
    told += f"{'; '.join(turned[:_MOST_CHARTED])}." if turned else "No verdict has changed."
    if (first := effects[0]).weight and first.without is not None and first.now is not None:
        told += f" The change that did most is “{first.change.label}”."
        if P(first.without) != P(first.now):
            told += f" It takes {first.dam} from {P(first.without)} to {P(first.now)} a year."
        told = f"{told} {first.remark}".strip()
    return told


def _unexplained(before: Verdicts, after: Verdicts, effects: list[Effect]) -> str:
    """The dams that came within their limits or left them, though no one change makes that difference."""
    explained = frozenset().union(*(effect.turns for effect in effects))
    names = [
        after.study.name_of(dam)
        for dam in after.study.dams
        if dam in before.study.dams and dam not in explained
        if (before.of(dam).standing == "within") != (after.of(dam).standing == "within")
    ]
    told = f" No one change turns {notation.listing(names)} as stated: that takes several together, or the mean."
    return told if names else ""


def compare_studies(earlier: Study, later: Study, progress: Progress = unwatched) -> Result:
    if not earlier.dams.keys() & later.dams.keys():
        raise ValueError("The two studies have no dam in common. Dams are matched by their keys.")
    before, after = (
        settled_verdicts(earlier, stage(progress, 0, 0.4)),
        settled_verdicts(later, stage(progress, 0.4, 0.8)),
    )
    changes, rows = changes_between(earlier, later), list(_verdict_rows(before, after))
    effects = effects_of(earlier, later, changes, stage(progress, 0.8, 1))
    turned = [f"{name} goes from “{old}” to “{new}”" for name, _, _, _, old, _, _, _, new in rows if old != new]
    shared = sorted(
        earlier.dams.keys() & later.dams.keys(), key=lambda dam: -after.river.failure_of(dam) / later.limit_of(dam)
    )
    charted = [dam for dam in later.dams if dam in shared[:_MOST_CHARTED]]
    series = {
        name: [each.river.failure_of(dam) for dam in charted] for name, each in (("Earlier", before), ("Now", after))
    }
    plot = partial(
        dots,
        list(map(later.name_of, charted)),
        series,
        "Probability of failure (a year)",
        list(map(later.limit_of, charted)),
        is_a_change=True,
    )
    summary = _summary(changes, turned, effects) + _unexplained(before, after, effects)
    if checks := _changed_design_checks(earlier, later):
        summary += f" The failed design checks have changed at {notation.listing(checks)}."
    return Result(
        later,
        TITLE,
        summary,
        [
            Figure("inputs_changed", "Inputs that changed", len(changes), "number"),
            Figure("verdicts_changed", "Verdicts that changed", len(turned), "number"),
        ],
        river_paths(later),
        after.standing,
        caution=lambda: [f"Design checks at {name}. {told}" for name, told in checks.items()],
        tables=[_verdicts_table(rows, earlier), _effects_table(effects), _inputs_table(changes)],
        charts=[
            Chart(
                "earlier_and_now",
                "Each dam, earlier and now",
                plot,
                f"The limits are those of the later study. {r.NO_VERDICT_IN_THE_CHART}",
            )
        ],
    )


def _verdicts_table(rows: list[tuple[Any, ...]], earlier: Study) -> Table:
    columns = [Column("Dam")]
    for when in ("earlier", "now"):
        columns += [*(r.annual(f"{label} {when}") for label in ("Failure", "Mean", "Limit")), Column(f"Verdict {when}")]
    note = (
        f"The earlier study is “{earlier.title}”. Both are assessed by this version of HydroRisk, so its figures may "
        "differ from those in its own report."
    )
    return Table("verdicts", "The verdicts, earlier and now", columns, lambda: rows, note)


def _effects_table(effects: list[Effect]) -> Table:
    rows = [
        (each.change.label, each.dam, each.without, each.now, each.remark)
        for each in effects
        if each.weight or each.remark
    ]
    columns = [
        Column("Change"),
        Column("Dam that it moves most"),
        r.annual("Without it"),
        r.annual("With it"),
        Column("Remark", is_remark=True),
    ]
    note = (
        "Each change is taken back by itself, and ranked by how far it moves a dam against its limit. The effects do "
        "not add up. Changes that move no dam's probability or verdict are left out."
    )
    return Table("effects", "Which change did most", columns, lambda: rows, note, in_terminal=True)


def _inputs_table(changes: list[Change]) -> Table:
    rows = [(each.label, _written(each.before, each.after), _written(each.after, each.before)) for each in changes]
    columns = [Column("Input"), Column("Earlier"), Column("Now")]
    return Table("inputs_changed", "The inputs that changed", columns, lambda: rows, in_terminal=True)
