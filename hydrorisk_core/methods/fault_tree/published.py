"""The Dniester paper's gate-by-gate arithmetic, which takes the inputs of every gate as unrelated."""

import math
from collections.abc import Mapping

from ..events import any_of, at_least_once
from .tree import Gate, Tree, TreeError


def gate_by_gate(tree: Tree, events: Mapping[str, float]) -> dict[str, float]:
    values = {**events, **{name: float(occurs) for name, occurs in tree.houses}}
    for gate in tree.bottom_up(tree.gate):
        value = _formula(gate, [values[name] for name in gate.inputs])
        values[gate.name] = min(value, 1.0 if gate.cap is None else events[gate.cap])
    return values


def _formula(gate: Gate, inputs: list[float]) -> float:
    match gate.kind:
        case "or":
            return any_of(inputs)
        case "and" | "inhibit":
            return math.prod(inputs)
        case "exclusive or":
            return sum(inputs)
        case "partial inhibit":
            return inputs[0] * inputs[1] + inputs[2] * (1 - inputs[1])
        case "not":
            return 1 - inputs[0]
        case "xor":
            return inputs[0] * (1 - inputs[1]) + inputs[1] * (1 - inputs[0])
    return m_of_n_bound(max(inputs), gate.minimum, len(inputs))


def m_of_n_bound(probability: float, m: int, n: int) -> float:
    """Σ T(k) over k = m … n − 1, plus p^n, where T(k) = ∏ (1 − (1 − p)^(n − r)) over r < k. For like inputs."""
    total, term = probability**n, 1.0
    for k in range(1, n):
        term *= at_least_once(probability, n - k + 1)
        total += term * (k >= m)
    return total


def require_exclusive_sums(tree: Tree, values: Mapping[str, float]) -> None:
    for gate in tree.gates:
        if gate.kind == "exclusive or" and (total := sum(values.get(name, 0.0) for name in gate.inputs)) > 1 + 1e-9:
            raise TreeError(
                gate.name, f"has inputs that exclude each other, but their probabilities add up to {total:.6g}"
            )
