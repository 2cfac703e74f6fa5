"""The overview's tables."""

from ... import notation
from ...models.ledger.own_causes import is_assessed
from ...models.lifetime import failure_within
from ...models.river import River
from ...models.verdict.verdicts import Verdicts
from ...study.model import Dam, Study
from .. import result as r
from ..result import Column, Rows, Table
from ..verdict.guideline import guideline_note
from ..wording.lines import cause_name, hazard_name

_SPANS = (50, 100)


def named_shares(river: River, dam: int) -> list[tuple[str, str, float]]:
    """The hazard, the way of failing and the probability of each part of the dam's figure, the largest first."""
    return [
        (
            hazard_name(share.line),
            cause_name(river.study, river.keys[dam], share.line, share.cause),
            share.cause.probability,
        )
        for share in river.shares(dam)
    ]


def verdict_table(verdicts: Verdicts) -> Table:
    study, river = verdicts.study, verdicts.river

    def row(dam: int, key: str) -> tuple[object, ...]:
        verdict, shares = verdicts.of(key), named_shares(river, dam)
        account, mean = verdict.whole.account, verdict.whole.mean
        failure = account.bounds.probability
        is_known = failure > 0 or is_assessed(river.own[dam])
        return (
            river.names[dam],
            study.class_of(key),
            failure if is_known else None,
            r.period(failure),
            *(failure_within(study.dams[key], account.ledger, years) if is_known else None for years in _SPANS),
            account.limit,
            r.verdict_word(verdict.standing, verdict.is_waiting),
            account.bounds.upper,
            mean.probability if mean else None,
            shares[0][1] if shares else None,
        )

    columns = [
        Column("Dam"),
        Column("Class"),
        r.annual("Failure"),
        r.RETURN_PERIOD,
        *(Column(f"In {years} years", "probability") for years in _SPANS),
        r.annual("Limit"),
        Column("Verdict"),
        r.annual("At most"),
        r.annual("Mean"),
        Column("Largest contributor"),
    ]
    note = (
        f"By the {study.verdict_method} method, with waves from upstream. “At most” adds what the ledger can only "
        "bound, and the mean is over the uncertain inputs and the sampling error of flood records."
    )
    spans = " Over the years a gravity section keeps its strengths; other causes recur independently."
    return Table(
        "verdicts",
        "Each dam against its limit" if study.guideline.in_force.failure else "Each dam against its class limit",
        columns,
        lambda: [row(dam, key) for dam, key in enumerate(river.keys)],
        f"{note}{spans} {guideline_note(study)}",
        "Summary",
    )


def causes_table(river: River) -> Table:
    def rows() -> Rows:
        return [
            (name, hazard, cause, probability, r.share(probability, river.failure[dam]))
            for dam, name in enumerate(river.names)
            for hazard, cause, probability in named_shares(river, dam)
        ]

    columns = [
        Column("Dam"),
        Column("Hazard"),
        Column("How it fails"),
        r.annual("Probability"),
        Column("Share of the dam's", "share"),
    ]
    return Table("causes", "Scenarios: what each dam's probability is made of", columns, rows)


def _holds(dam: Dam) -> str:
    parts = {
        "an entered probability": dam.prior is not None,
        "floods": dam.floods,
        "a spillway": dam.spillway,
        "a reservoir": dam.reservoir,
        "an entered pool": dam.pool_frequency,
        "an earthquake": dam.hazards.earthquake,
        "weather loads": dam.hazards.weather,
        "further hazards": dam.hazards.further,
        "a gravity section": any(structure.section for structure in dam.structures.values()),
        "a fault tree": dam.fault_tree,
        "event trees": any(mode.steps for mode in dam.modes.values()),
    }
    return notation.listing((name for name, present in parts.items() if present), 20) or "nothing yet"


def contents_table(study: Study) -> Table:
    def rows() -> Rows:
        return [
            (study.name_of(key), dam.downstream and study.name_of(dam.downstream), _holds(dam))
            for key, dam in study.dams.items()
        ]

    return Table("contents", "What the study holds", [Column("Dam"), Column("Drains to"), Column("Has")], rows)
