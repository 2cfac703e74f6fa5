"""Help with the choice of a distribution: how well each fits, and what each would make of the dam."""

import numpy as np

from ...methods.flood_years import middle_of
from ...methods.record_fit import NAMES, RecordFit
from ...methods.record_tests import closeness
from ...models.bounds import Bounds
from ...models.findings import CurveEndsAtRecord, HistoryContradictsCurve, RecordContradictsCurve
from ...models.floods import contradiction, possible_fits, record_in_use
from ...models.ledger.river_ledgers import RiverLedgers
from ...models.river import River
from ...study.floods import Floods
from ...study.model import Study
from ...study.paths import with_values
from .. import result as r
from ..result import Column, Rows, Table
from .changes import SIGNIFICANCE, break_in_words, changes_of, trend_in_words


def choice_tables(study: Study, dam: str) -> list[Table]:
    floods = study.dams[dam].floods
    assert floods
    record = record_in_use(floods)
    of_the_record = [_closeness_table(floods, record), _changes_table(record)] if record else []
    return [*of_the_record, *([_dam_table(study, dam, floods)] if len(possible_fits(floods)) > 1 else [])]


def _name(floods: Floods, distribution: str) -> str:
    return NAMES[distribution] + (" (in use)" if distribution == floods.distribution else "")


def _against_the_record(floods: Floods) -> str:
    doubt = contradiction(floods)
    if isinstance(doubt, RecordContradictsCurve | HistoryContradictsCurve | CurveEndsAtRecord):
        return "Contradicts it"
    return "Is itself in doubt" if doubt else "Allows it"


def _closeness_table(floods: Floods, record: RecordFit) -> Table:
    def rows() -> Rows:
        aeps, plotted = record.plotting_positions()
        observed = np.array([middle_of(each) for each in plotted])
        return [
            (
                _name(floods, name),
                close.correlation,
                100 * close.error,
                100 * close.error_at_the_top,
                _against_the_record(floods.revised(distribution=name, source="record")),
            )
            for name, fit in possible_fits(floods).items()
            for close in [closeness(aeps, observed, fit.discharge(aeps))]
        ]

    columns = [
        Column("Distribution"),
        Column("Correlation", "number"),
        Column("Error in the larger half", "number", "%"),
        Column("In the largest five", "number", "%"),
        Column("The record"),
    ]
    note = (
        "Between the floods on probability paper and each curve. An error is a root mean square. A curve contradicts "
        "the record if it all but rules out the largest floods, or leaves no room above them. A close fit says little "
        "of floods far rarer than the record."
    )
    return Table("closeness", "How well each distribution fits", columns, rows, note)


def _changes_table(record: RecordFit) -> Table:
    def rows() -> Rows:
        slope, step = changes_of(record.record)
        tests = (
            ("Trend (Mann–Kendall)", slope.p_value, trend_in_words(slope)),
            ("Break (Pettitt)", step.p_value, break_in_words(step)),
        )
        return [(name, p, "Found" if p < SIGNIFICANCE else "Not found", words.capitalize()) for name, p, words in tests]

    columns = [Column("Test"), Column("p", "number"), Column("At 5 %"), Column("At face value, in m³/s")]
    return Table("changes", "Has the river changed?", columns, rows, "Of the gauged peaks, taken as independent.")


def _dam_table(study: Study, dam: str, floods: Floods) -> Table:
    def sums(distribution: str, is_expected: bool) -> Bounds:
        changes = {f"dams.{dam}.floods.distribution": distribution, f"dams.{dam}.floods.is_expected": is_expected}
        river = River(with_values(study, changes), (*study.above(dam), dam), study.verdict_method)
        return RiverLedgers(river).dams[dam].bounds

    def row(distribution: str) -> tuple[str | float | None, ...]:
        fitted, expected = sums(distribution, is_expected=False), None
        if floods.has_a_range and fitted.upper < 1:
            expected = sums(distribution, is_expected=True).probability or None
        return _name(floods, distribution), fitted.probability, fitted.upper, expected, study.limit_of(dam)

    columns = [Column("Distribution"), *map(r.annual, ("The dam fails", "At most", "By the expected curve", "Limit"))]
    note = (
        "The sums of its ledger with every other input as stated. At most 1 shows an open line, as under a "
        "curve that contradicts the record. The dams above keep their own distributions."
    )
    return Table(
        "by_distribution",
        "The dam under each distribution",
        columns,
        lambda: list(map(row, possible_fits(floods))),
        note,
    )
