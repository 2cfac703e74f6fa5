"""The guideline that a study's dams are judged by."""

from typing import Literal

from . import fields as f
from .part import Part, Problem

LIFE_TESTS = ("lives", "individual", "f_n")
_LIMIT = {"open_ends": True, "slider": (1e-7, 0.1)}


class Guideline(Part):
    kind: Literal["class limits", "USACE", "own"] = f.choice(
        "Guideline", "class limits", help="A dam is within its limit only if it passes every test of the guideline."
    )
    name: str = f.text("Its name")
    source: str = f.text("Its source")
    failure: float | None = f.annual(
        "Limit of a dam's probability", None, **_LIMIT, help="Left empty, it is the limit of the dam's class."
    )
    lives: float | None = f.positive(
        "Limit of its risk to life", "lives a year", None, slider=(1e-6, 1), log=True, help="Of the incremental risk."
    )
    individual: float | None = f.annual("Limit for the person most at risk", None, **_LIMIT)
    f_n: float | None = f.annual("F-N line at one death", None, **_LIMIT)
    f_n_slope: float = f.number(
        "Slope of the F-N line", "", 1.0, maximum=5, slider=(0, 3), help="The line falls as N to this power."
    )

    @property
    def in_force(self) -> "Guideline":
        return self if self.kind == "own" else _PRESETS[self.kind]

    @property
    def life_limits(self) -> dict[str, float]:
        """The tests that it has beside the probability of failure."""
        return {name: limit for name in LIFE_TESTS if (limit := getattr(self.in_force, name))}

    def spec_of(self, name: str) -> f.Spec:
        return self.specs()[name] if self.kind == "own" else self.fixed_spec(name)

    def check(self) -> None:
        if self.model_fields_set and "kind" not in self.model_fields_set:
            raise Problem("kind", 'is missing. Write "own" for a guideline of your own')


_PRESETS = {
    "class limits": Guideline(
        kind="class limits",
        name="The limits of the consequence classes",
        source="The study's own table of limits. Its presets are recalled from DBN V.2.4-3:2010, and not checked "
        "against it.",
    ),
    "USACE": Guideline(
        kind="USACE",
        name="The USACE's tolerable risk guidelines",
        source="U.S. Army Corps of Engineers, ER 1110-2-1156 (2014), at second hand: the 0.001 lives a year are as the "
        "user's guide of RMC-TotalRisk gives them. Check the limits against the regulation.",
        failure=1e-4,
        lives=1e-3,
        individual=1e-4,
        f_n=1e-3,
    ),
}
