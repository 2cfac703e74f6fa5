"""The verdicts that hang on the engineer's word that a threat can be ruled out."""

from .. import notation
from ..analyses.wording.lines import line_name
from ..models.verdict.verdicts import Verdicts, verdicts_of
from ..study.model import Study
from ..study.paths import with_values


def deciding_rulings(study: Study) -> str:
    """A sentence. Empty if every dam that is within its limit would pass as stated without them."""
    rulings = {f"dams.{key}.ledger.ruled_out": None for key, dam in study.dams.items() if dam.ledger.ruled_out}
    if not rulings:
        return ""
    now, without = verdicts_of(study), Verdicts(with_values(study, rulings), with_mean=False)
    hanging = [key for key in study.dams if now.of(key).standing == "within" and not without.sums_are_within(key)]
    if not hanging:
        return ""
    threats = [
        f"“{line_name(study, key, line.key)}” at {study.name_of(key)}"
        for key in dict.fromkeys(each for dam in hanging for each in (dam, *study.above(dam)))
        for line in now.of(key).whole.account.ledger.lines
        if line.reason
    ]
    within = "is within its limit" if len(hanging) == 1 else "are within their limits"
    return (
        f"{notation.listing(map(study.name_of, hanging))} {within} only because the study rules out "
        f"{notation.listing(threats)}. Check the reasons, which stand under the ledgers."
    )
