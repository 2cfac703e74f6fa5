"""The working behind a fault tree's figures."""

from ... import notation
from ...models.fault_tree import TreeModel
from ...study.fault_tree import Event
from ..result import Step

P, N = notation.probability, notation.number
_PAPER = "Study of the Dniester hydro scheme, part 1"
_MOST_GATES = 40
_FORMULAS = {
    "or": r"$$\text{OR: } 1 - \prod_i (1 - p_i)$$",
    "and": r"$$\text{AND: } \prod_i p_i$$",
    "exclusive or": r"$$\text{Exclusive OR: } \sum_i p_i$$",
    "inhibit": r"$$\text{Inhibit: } B\, C$$",
    "partial inhibit": r"$$\text{Partial inhibit: } B_1 C + B_2 (1 - C)$$",
    "m of n": r"$$\text{M of N: } p^n + \sum_{k = m}^{n - 1} \prod_{r < k} (1 - (1 - p)^{n - r})$$",
    "not": r"$$\text{NOT: } 1 - p$$",
    "xor": r"$$\text{XOR: } p_1 (1 - p_2) + p_2 (1 - p_1)$$",
}


def _event_step(name: str, event: Event, probability: float) -> Step | None:
    if event.source == "failure_rate":
        return Step(
            name,
            r"$$P = 1 - e^{-\lambda t}$$",
            f"P = 1 − exp(−{N(event.failure_rate or 0)} · {N(event.exposure)}) = {P(probability)}",
        )
    if event.source == "safety_factor" and (factor := event.safety_factor):
        fitted = factor.exceedance
        return Step(
            name,
            (
                r"$$C_v = \sqrt{C_R^2 + C_N^2 - 2 \rho\, C_R C_N}$$ for the resistance and the load, each with "
                r"$C^2 = \sum w_i^2 C_i^2$. With $u$ the normal quantile of one minus the assurance: $$s = "
                r"\frac{k}{u + 1 / C_v}, \quad m = k - u s, \quad P = \Phi(\frac{1 - m}{s})$$"
            ),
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
            (
                r"$$P = \Phi(\frac{m - \mathrm{ln}\, J}{s})$$ for the critical gradient $J$, and the mean $m$ and "
                "standard deviation $s$ of the readings' logarithms."
            ),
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
            (
                r"$$P = p\, P(\text{top} \mid A) + (1 - p)\, P(\text{top} \mid \text{not } A)$$ for each event $A$"
                " in turn, down a binary decision diagram. Exclusive events are states of one variable. A member "
                r"of a common-cause group fails alone at $(1 - \beta) Q$, and all together at $\beta Q$."
            ),
            f"{len(model.solution.variables):,} events and {len(model.solution.diagram.level):,} nodes give P = "
            f"{P(model.exact[tree.top])}",
        ),
    ]
