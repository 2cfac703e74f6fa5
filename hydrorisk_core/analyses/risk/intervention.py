"""The dams' figures with intervention and without it."""

from collections.abc import Sequence

from ...models.consequences.dam_risk import DamRisk
from ...models.event_trees import with_intervention
from ...models.verdict.verdicts import verdicts_of
from ...study.model import Study
from .. import result as r
from ..result import Column, Rows, Table


def intervention_table(study: Study, dams: Sequence[str]) -> Table:
    def rows() -> Rows:
        rivers = [verdicts_of(with_intervention(study, counts), with_mean=False).river for counts in (True, False)]
        return [
            (
                study.name_of(key),
                *(river.failure_of(key) for river in rivers),
                *(
                    DamRisk(river, key).deaths.expected if study.dams[key].has_consequences else None
                    for river in rivers
                ),
            )
            for key in dams
        ]

    columns = [
        Column("Dam"),
        r.annual("Failure, with"),
        r.annual("Failure, without"),
        Column("Risk to life, with", "number", "lives a year"),
        Column("Risk to life, without", "number", "lives a year"),
    ]
    note = "From any cause. The risk to life is incremental, and includes the dams that its wave destroys."
    return Table("intervention", "With and without intervention", columns, rows, note, "Summary", in_terminal=True)
