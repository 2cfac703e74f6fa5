"""What a page's own figure is to the dam's verdict: a part of it, or a check beside it."""

from ...study.model import Dam

_A_PART = "It is a part of the verdict."
_ENTERED = "It is a cross-check: the verdict takes the probability that is entered."


def role_without_storage(dam: Dam) -> str:
    if dam.prior is not None:
        return _ENTERED
    if dam.is_linked:
        return "It is a screening check, with no credit for storage or freeboard."
    if dam.accident_tree:
        return "It enters the verdict as far as the fault tree links to it, and bounds it otherwise."
    return _A_PART


def role_of_the_section(dam: Dam, structure: str) -> str:
    if dam.prior is not None or dam.structures[structure].probability is not None:
        return _ENTERED
    if dam.is_linked:
        return "It is a cross-check under the section's own pool: the verdict takes the pool from " + (
            "the entered curve." if dam.pool_frequency else "the routed floods."
        )
    return _A_PART


def role_of_a_part(dam: Dam) -> str:
    return _A_PART if dam.prior is None else _ENTERED
