"""The working behind a fault tree's figures."""

from ... import notation
from ...models.fault_tree import TreeModel
from ...study.fault_tree import Event
from ..result import Step

P, N = notation.probability, notation.number
_PAPER = "Study of the Dniester hydro scheme, part 1"
_MOST_GATES = 40
_FORMULAS = {
    "or": "OR: 1 − ∏(1 − pᵢ)",
    "and": "AND: ∏ pᵢ",
    "exclusive or": "Exclusive OR: Σ pᵢ",
    "inhibit": "Inhibit: B · C",
    "partial inhibit": "Partial inhibit: B₁ · C + B₂ · (1 − C)",
    "m of n": "M of N: Σ Tₖ over k = m … n − 1, plus pⁿ, with Tₖ = ∏(1 − (1 − p)ⁿ⁻ʳ) over r < k",
    "not": "NOT: 1 − p",
    "xor": "XOR: p₁ (1 − p₂) + p₂ (1 − p₁)",
}


def _event_step(name: str, event: Event, probability: float) -> Step | None:
    if event.source == "failure_rate":
        return Step(
            name,
            "P = 1 − exp(−λ t)",
            f"P = 1 − exp(−{N(event.failure_rate or 0)} · {N(event.exposure)}) = {P(probability)}",
        )
    if event.source == "safety_factor" and (factor := event.safety_factor):
        fitted = factor.exceedance
        return Step(
            name,
            "Cv = √(Cv(R)² + Cv(N)² − 2 ρ Cv(R) Cv(N)), each side's being √Σ wᵢ² Cvᵢ²\ns = k / (u + 1 / Cv), "
            "mean = k − u s, and P = Φ((1 − mean) / s), with u the normal quantile of 1 − assurance",
            f"Cv(R) = {N(factor.side_cov('resistance'))}, Cv(N) = {N(factor.side_cov('load'))}, ρ = "
            f"{N(factor.correlation)}: Cv = {N(factor.cov)}\n"
            f"k = {N(factor.factor)} at {notation.percent(factor.assurance)}: s = {N(fitted.sd)}, mean = "
            f"{N(fitted.mean)}, P = {P(probability)}",
            f"{_PAPER}, eq. 10–16",
        )
    if event.source == "seepage" and (seepage := event.seepage):
        fitted = seepage.exceedance
        return Step(
            name,
            "P = Φ((m − ln J) / s), for the critical gradient J, and the mean m and standard deviation s of the "
            "readings' logarithms",
            f"{len(seepage.readings)} readings: P = Φ(({N(fitted.mean)} − ln {N(seepage.critical_gradient)}) / "
            f"{N(fitted.sd)}) = {P(probability)}",
            _PAPER,
        )
    return None


def tree_steps(model: TreeModel) -> list[Step]:
    tree, values = model.tree, model.published
    events = (_event_step(tree.name_of(key), event, values[key]) for key, event in tree.events.items())
    gates = tree.logic.bottom_up([tree.top])[-_MOST_GATES:]
    lines = [
        f"{tree.name_of(gate.name)}: {gate.kind.upper()} of "
        f"{notation.listing([P(values[name]) for name in gate.inputs], 8)}"
        f"{f', capped at {P(values[gate.cap])},' if gate.cap else ''} gives {P(values[gate.name])}"
        for gate in gates
    ]
    return [
        *[step for step in events if step][:_MOST_GATES],
        Step(
            "Gate by gate", "\n".join(dict.fromkeys(_FORMULAS[gate.kind] for gate in gates)), "\n".join(lines), _PAPER
        ),
        Step(
            "Exactly",
            "P = p · P(top, if the event occurs) + (1 − p) · P(top, if it does not), event by event down a "
            "binary decision diagram\nExclusive events are states of one variable. A member of a common-cause "
            "group fails alone at (1 − β) Q, and all together at β Q",
            f"{len(model.solution.variables):,} events and {len(model.solution.diagram.level):,} nodes give P = "
            f"{P(model.exact[tree.top])}",
        ),
    ]
