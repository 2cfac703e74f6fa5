"""Which inputs of a part an engineer is asked for first. The others wait under a fold."""

from ..consequences import Consequences
from ..event_tree import Step
from ..failure_mode import FailureMode
from ..fault_tree import Event
from ..floods import Floods
from ..guideline import Guideline
from ..hazards import Earthquake
from ..model import Dam, Structure, Study
from ..part import Part
from ..paths import Place, exists, locate
from ..reservoir import Reservoir
from ..section import GravitySection
from ..spillway import Outlets

_FIRST: dict[type[Part], tuple[str, ...]] = {
    Floods: ("table",),
    Reservoir: ("normal_level", "surcharge_level", "crest_level", "crest_length", "rise_time", "storage"),
    Outlets: ("name", "count", "capacity", "sill_level", "hoist_failure_rate", "test_interval", "common_cause"),
    Structure: ("name", "modes", "section"),
    FailureMode: ("name", "median", "spread"),
    GravitySection: (
        *("base_level", "friction", "cohesion", "drain_distance", "drain_effectiveness"),
        *("upstream_face", "downstream_face"),
    ),
    Earthquake: ("hazard",),
    Event: ("name", "kind", "probability"),
    Dam: ("name", "consequence_class", "downstream", "prior", "induced"),
}
_FITTED = ("distribution", "skew_ratio")
_BY_THE_BULLETIN = ("distribution", "regional_skew_error", "regional_skew", "low_threshold")
_OF_CONSEQUENCES = ("with_failure", "without_failure", "people_at_risk", "shared")


def first_inputs(place: Place) -> tuple[str, ...]:
    """It depends only on how the part is described, so that no field moves while it is typed in."""
    part = place.value
    if isinstance(part, Floods) and part.curve_source == "log_moments":
        return ("duration", "log_moments")
    if isinstance(part, Reservoir):
        real = [name for name in ("shapes", "pool_duration", "flood_seasons") if getattr(part, name)]
        return (*(name for name in _FIRST[Reservoir] if not (name == "rise_time" and part.shapes)), *real)
    if isinstance(part, Outlets) and part.rating:
        gated = () if part.gate == "no" else ("hoist_failure_rate", "test_interval", "common_cause")
        return ("name", "count", "rating_of", "capacity", *gated, "rating")
    if isinstance(part, Floods) and part.curve_source != "table":
        fitted = _BY_THE_BULLETIN if part.distribution == "bulletin-17c" else _FITTED
        history = (
            ("historic", "thresholds")
            if part.distribution == "bulletin-17c" or part.historic or part.thresholds
            else ()
        )
        return (
            *fitted,
            *history,
            *(["peak_ratio"] if part.are_daily_means else []),
            *(["moments"] if part.moments else []),
        )
    if isinstance(part, Outlets) and part.gate == "no":
        return ("name", "count", "capacity", "sill_level")
    if isinstance(part, FailureMode) and part.steps:
        return ("name", "steps")
    if isinstance(part, Step):
        return ("name", "evidence", "levels") if part.levels else ("name", "lowest", "likeliest", "highest", "evidence")
    if isinstance(part, Consequences):
        return ("lives", "cost", *(name for name in _OF_CONSEQUENCES if getattr(part, name)))
    if isinstance(part, Guideline):
        return tuple(part.specs()) if part.kind == "own" else ("kind",)
    if isinstance(part, Structure) and not part.section:
        return ("name", "modes")
    return _FIRST.get(place.kind, tuple(place.kind.specs()))


def unit_of(study: Study, place: Place) -> str:
    """Money is in the study's currency, and a distribution in the unit of its input."""
    if place.key in ("cost", "upkeep"):
        return f"{study.currency} {place.spec.unit}".strip()
    if place.path.startswith("uncertainty.") and place.key in ("sd", "minimum", "maximum"):
        described = locate(study, f"{place.path.rpartition('.')[0]}.path").value
        return locate(study, described).spec.unit if exists(study, described) else ""
    return place.spec.unit
