"""The numeric expressions of the Open-PSA Model Exchange Format. A random deviate stands at its mean."""

import math
import operator
from collections.abc import Callable
from functools import reduce


def _glm(on_demand: float, failure_rate: float, repair_rate: float, time: float) -> float:
    rate = failure_rate + repair_rate
    return on_demand * math.exp(-rate * time) - failure_rate / rate * math.expm1(-rate * time) if rate else on_demand


def _periodic_test(failure_rate: float, interval: float, first_test: float, time: float) -> float:
    """Tests and repairs take no time. At the very moment of a test, it has yet to happen."""
    since = time if time <= first_test else (time - first_test) % interval or interval
    return -math.expm1(-failure_rate * since)


def _folded(combine: Callable[[float, float], float]) -> Callable[..., float]:
    return lambda *values: reduce(combine, values)


ANY_NUMBER = 0
OPERATIONS: dict[tuple[str, int], Callable[..., float]] = {
    ("exponential", 2): lambda rate, time: -math.expm1(-rate * time),
    ("GLM", 4): _glm,
    ("Weibull", 4): lambda scale, shape, shift, time: -math.expm1(-math.pow(max(time - shift, 0) / scale, shape)),
    ("periodic-test", 4): _periodic_test,
    ("lognormal-deviate", 3): lambda mean, error_factor, level: mean,
    ("lognormal-deviate", 2): lambda centre, spread: math.exp(centre + spread**2 / 2),
    ("normal-deviate", 2): lambda mean, sd: mean,
    ("uniform-deviate", 2): lambda low, high: (low + high) / 2,
    ("gamma-deviate", 2): operator.mul,
    ("beta-deviate", 2): lambda alpha, beta: alpha / (alpha + beta),
    ("add", ANY_NUMBER): _folded(operator.add),
    ("sub", ANY_NUMBER): _folded(operator.sub),
    ("mul", ANY_NUMBER): _folded(operator.mul),
    ("div", ANY_NUMBER): _folded(operator.truediv),
    ("min", ANY_NUMBER): _folded(min),
    ("max", ANY_NUMBER): _folded(max),
    ("mean", ANY_NUMBER): lambda *values: sum(values) / len(values),
    ("neg", 1): operator.neg,
    ("abs", 1): abs,
    ("pow", 2): math.pow,
    **{(name, 1): getattr(math, name) for name in ("exp", "log", "log10", "sqrt")},
}
