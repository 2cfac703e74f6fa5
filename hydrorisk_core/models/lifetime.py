"""A dam's probability of failing within some years."""

from ..methods.events import any_of, at_least_once
from ..study.model import Dam
from .ledger.lines import Ledger
from .sections.limit_state import section_model
from .sections.reliability import lifetime_estimate
from .structures import structure_failures


def failure_within(dam: Dam, ledger: Ledger, years: float) -> float:
    """A gravity section keeps its strengths from year to year. For every other cause the years are independent."""
    sections: dict[str, float] = {}
    for line in ledger.lines:
        for cause in line.causes:
            if cause.kind == "section" and line.key.structure:
                sections[line.key.structure] = sections.get(line.key.structure, 0.0) + cause.probability
    others = max(ledger.probability - sum(sections.values()), 0.0)
    return any_of([at_least_once(others, years), *(_section_within(dam, key, years) for key in sections)])


def _section_within(dam: Dam, structure: str, years: float) -> float:
    if dam.is_linked:
        return structure_failures(dam).section_over(structure, years)
    return lifetime_estimate(section_model(dam, structure), years=years).probability
