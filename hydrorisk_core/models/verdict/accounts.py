"""What is set against a limit: each dam's ledger, that of a structure with a class of its own, and the risk to life."""

from dataclasses import astuple, dataclass

from ..bounds import Bounds
from ..ledger.lines import Ledger
from ..ledger.river_ledgers import RiverLedgers
from .life_tests import LifeTests

_ROUNDING = 1.001
AccountKey = tuple[str | None, ...]


@dataclass(frozen=True)
class Account:
    dam: str
    structure: str | None
    ledger: Ledger
    bounds: Bounds
    limit: float
    test: str | None = None
    """Which of the guideline's tests of the risk to life. None for the probability of failure."""
    lacking: tuple[str, ...] = ()
    """The dams whose lives lost it needs, and the study does not state."""

    @property
    def key(self) -> AccountKey:
        return (self.dam, self.structure) if self.test is None else (self.dam, None, self.test)


def accounts(ledgers: RiverLedgers, dam: str) -> list[Account]:
    """The dam's comes first, and those of the risk to life last. No structure fails more often than its dam."""
    study, whole = ledgers.study, ledgers.dams[dam]
    found = [Account(dam, None, whole, whole.bounds, study.limit_of(dam))]
    for key, part in study.dams[dam].structures.items():
        if part.consequence_class:
            ledger = ledgers.of_structure(dam, key)
            # A structure whose own figure is the larger shows that the dam's is no ceiling.
            ceiling = whole.bounds.upper if ledger.probability <= whole.bounds.upper * _ROUNDING else 1.0
            found.append(Account(dam, key, ledger, ledger.bounds.at_most(ceiling), study.limit_of(dam, key)))
    if limits := study.guideline.life_limits:
        tests = LifeTests(ledgers, dam)
        for test, limit in limits.items():
            lacking = () if test == "individual" else tests.lacking
            bounds = Bounds(*map(float, astuple(getattr(tests, test)())))
            found.append(Account(dam, None, whole, bounds, limit, test, lacking))
    return found
