"""The few pages that a regulator reads first."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ... import notation
from ...analyses.result import VERDICTS
from ...analyses.verdict.guideline import guideline_note, outcome_of, what_is_tested
from ...analyses.verdict.ledger import short_ledger
from ...analyses.verdict.sentences import (
    caution_warnings,
    failed_checks,
    not_described,
    river_warnings,
    silence_warning,
    verdict_sentence,
    verdict_warnings,
)
from ...decisions.assumptions import main_assumptions
from ...decisions.recommendation import recommendation
from ...decisions.root_causes import root_cause
from ...decisions.rulings import deciding_rulings
from ...models.verdict.verdicts import verdicts_of
from ...progress import Progress
from ...study.model import Study
from .blocks import Block, Heading, Paragraph
from .material import Material

_MOST_DAMS, _MOST_WARNINGS = 8, 3
"""Beyond these, the brief leaves the rest to the chapters."""
_NEAR_THE_LIMIT = 0.5
_OF_THE_VERDICTS = ("Dam", "Class", "Failure", "At most", "Mean", "Limit", "Verdict")


def brief(material: Material, progress: Progress) -> Iterator[Block]:
    overview, dams = material.overview, _dams_in_the_brief(material)
    yield Heading("Brief")
    yield Paragraph(overview.summary, overview.standing)
    if failing := [material.study.name_of(key) for key in material.study.dams if failed_checks(material.study, key)]:
        yield Paragraph(
            f"Design checks are not met at {notation.listing(failing)}. A verdict does not clear those.", "warning"
        )
    yield from (Paragraph(told, "warning") for told in filter(None, [deciding_rulings(material.study)]))
    yield from _scope(material)
    yield from _river(material, dams)
    for dam in dams:
        yield from _dam(material, dam)
    if left_out := [key for key in material.study.dams if key not in dams and failed_checks(material.study, key)]:
        yield Heading("Failed design checks at the other dams", 2)
        for key in left_out:
            yield Paragraph(f"{material.study.name_of(key)}: {failed_checks(material.study, key)}", "warning")
    yield from _certainty(material)
    yield from _measures(material)
    yield from _assumptions(material, progress)


def _dams_in_the_brief(material: Material) -> list[str]:
    """Those that stand worst, in the study's order."""
    verdicts, ranks = verdicts_of(material.study), ("above", "unknown", "within")

    def rank(key: str) -> tuple[int, bool, float]:
        verdict = verdicts.of(key)
        return ranks.index(verdict.standing), not failed_checks(material.study, key), -verdict.worst_ratio

    worst = sorted(material.study.dams, key=rank)
    return [key for key in material.study.dams if key in worst[:_MOST_DAMS]]


def _scope(material: Material) -> Iterator[Block]:
    study, overview = material.study, material.overview
    count = len(study.dams)
    yield Heading("What was assessed, and against whose limits", 2)
    yield Paragraph(
        f"This report gives the probability that {'each dam' if count > 1 else 'the dam'} fails in a year, for "
        f"{notation.listing(study.distinct_names().values(), _MOST_DAMS)}, as of {material.options.written_date}. Only "
        "the causes that the study lists are counted. Waves are routed to the next dam, and make no flood map."
    )
    assumed = [place for place in overview.assumed if place.path.startswith("limits.")]
    yield Paragraph(
        guideline_note(study)
        + " The study marks those limits as assumed: confirm them against your own norm." * bool(assumed)
        + " A dam is within its limit only if the most that its probability can be is within it, both with the "
        "inputs as stated and on average over their uncertainty."
    )


def _river(material: Material, dams: list[str]) -> Iterator[Block]:
    study, overview = material.study, material.overview
    verdicts, rows = overview.table("verdicts").with_columns(_OF_THE_VERDICTS), []
    for key, row in zip(study.dams, verdicts.rows, strict=True):
        rows += [row, *_further_tests(study, key)] if key in dams else []
    note = (
        "“At most” adds what can only be bounded, with the inputs as stated. The mean is over what is uncertain, flood "
        "records too, and so can be higher."
    )
    note += f" The {len(dams)} dams that stand worst are shown, of {len(study.dams):,}." * (len(dams) < len(study.dams))
    yield Heading("The river and its verdicts" if len(study.dams) > 1 else "The verdict", 2)
    if 1 < len(study.dams) <= _MOST_DAMS:
        yield from material.charts([overview.chart("river")], overview)
    table = replace(verdicts, title="The verdicts", build=lambda: rows, note=note)
    yield from material.tables([table], overview)
    yield from material.charts([overview.chart("limits")], overview)
    if "risk" in material.keys:
        is_judged = bool(study.guideline.life_limits)
        aside = "" if is_judged else " The verdicts judge the probability of failure alone, and not this risk."
        yield Paragraph(material.result("risk").summary + aside)
    warnings = material.result("risk").warnings if "risk" in material.keys else river_warnings(verdicts_of(study))
    yield from _first_warnings(warnings, "The chapters have")
    if "comparison" in material.keys:
        yield Paragraph(material.result("comparison").summary)


def _further_tests(study: Study, dam: str) -> Iterator[Sequence[object]]:
    verdict = verdicts_of(study).of(dam)
    for test in verdict.further_tests_not_passed:
        account, mean = test.account, test.mean.probability if test.mean else None
        figures = (None, None, None) if account.lacking else (account.bounds.probability, account.bounds.upper, mean)
        own_class = study.class_of(dam, account.structure) if account.structure else None
        name = f"{study.name_of(dam)}: {what_is_tested(study, account)}"
        yield name, own_class, *figures, account.limit, outcome_of(verdict, test)


def _dam(material: Material, dam: str) -> Iterator[Block]:
    study, verdicts = material.study, verdicts_of(material.study)
    standing, checks = verdicts.of(dam).standing, failed_checks(study, dam)
    yield Heading(f"{study.name_of(dam)}: {VERDICTS[standing].lower()}", 2)
    yield Paragraph(verdict_sentence(verdicts, dam), standing)
    yield from map(Paragraph, filter(None, [root_cause(study, dam)]))
    if checks:
        yield Paragraph(checks, "warning")
    yield from material.tables([short_ledger(verdicts, dam)], material.overview)
    said = (checks, silence_warning(verdicts.of(dam)))
    others = [told for told in (*verdict_warnings(verdicts, dam), *caution_warnings(verdicts, dam)) if told not in said]
    yield from _first_warnings(others, "The dam's chapter has")


def _first_warnings(warnings: Sequence[str], where: str) -> Iterator[Paragraph]:
    yield from (Paragraph(told, "warning") for told in warnings[:_MOST_WARNINGS])
    if (left := len(warnings) - _MOST_WARNINGS) > 0:
        yield Paragraph(f"{where} {left} more warning{'s' * (left > 1)}.", "note")


def _certainty(material: Material) -> Iterator[Block]:
    study, verdicts = material.study, verdicts_of(material.study)
    yield Heading("How sure we are", 2)
    if "sensitivity" in material.keys:
        sensitivity = material.result("sensitivity")
        yield Paragraph(sensitivity.summary)
        yield from material.tables((table for table in sensitivity.tables if table.key == "range"), sensitivity)
    if not verdicts.has_mean:
        yield Paragraph(
            "No input has been given a range of uncertainty, so each figure is that of the inputs as stated. A mean "
            "over uncertain inputs is usually higher."
        )
    near = [
        f"{study.name_of(key)} ({notation.percent(verdict.worst_ratio)})"
        for key in study.dams
        if (verdict := verdicts.of(key)).standing == "within" and verdict.worst_ratio > _NEAR_THE_LIMIT
    ]
    if near:
        yield Paragraph(f"Within the limit, but at more than half of it: {notation.listing(near, _MOST_DAMS)}.")
    if silent := [study.name_of(key) for key in study.dams if not_described(verdicts.of(key).whole)]:
        yield Paragraph(
            f"Some usual threats are not described for {notation.listing(silent)}, and count as 0.", "warning"
        )


def _measures(material: Material) -> Iterator[Block]:
    yield Heading("Recommended measures", 2)
    if "measures" not in material.keys:
        is_left_out = any(each.cost is not None for each in material.study.scenarios.values())
        yield Paragraph("They are left out of this report." if is_left_out else "The study weighs no measures.")
        return
    found = recommendation(material.study)
    material.results["recommendation"] = found
    yield Paragraph(found.summary, "lead")
    yield from material.tables(found.tables, found)
    yield from material.charts([found.chart("before_and_after")], found)


def _assumptions(material: Material, progress: Progress) -> Iterator[Block]:
    overview = material.overview
    yield Heading("The assumptions that matter most", 2)
    if not (count := len(overview.assumed)):
        yield Paragraph("No input of the verdicts is marked as assumed.")
        return
    yield Paragraph(
        f"The verdicts rest on {count:,} assumed input{'s' * (count != 1)}. Such a value is a preset or an "
        "invention, and is not known of these dams.",
        "warning",
    )
    if "sensitivity" in material.keys:
        yield from material.tables([main_assumptions(overview, progress)], overview)
