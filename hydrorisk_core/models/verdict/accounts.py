"""The ledgers that are set against a limit: each dam's, and that of each structure with a class of its own."""

from dataclasses import dataclass

from ..bounds import Bounds
from ..ledger.lines import Ledger
from ..ledger.river_ledgers import RiverLedgers

_ROUNDING = 1.001


@dataclass(frozen=True)
class Account:
    dam: str
    structure: str | None
    ledger: Ledger
    bounds: Bounds
    limit: float


def accounts(ledgers: RiverLedgers, dam: str) -> list[Account]:
    """The dam's comes first. A structure cannot fail more often than the dam that it is part of."""
    study, whole = ledgers.study, ledgers.dams[dam]
    found = [Account(dam, None, whole, whole.bounds, study.limit_of(dam))]
    for key, part in study.dams[dam].structures.items():
        if part.consequence_class:
            ledger = ledgers.of_structure(dam, key)
            # A structure whose own figure is the larger shows that the dam's is no ceiling.
            ceiling = whole.bounds.upper if ledger.probability <= whole.bounds.upper * _ROUNDING else 1.0
            found.append(Account(dam, key, ledger, ledger.bounds.at_most(ceiling), study.limit_of(dam, key)))
    return found
