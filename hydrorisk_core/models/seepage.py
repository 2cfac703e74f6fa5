"""Whether seepage readings can bear the lognormal that is fitted to them."""

from ..methods import randomisation
from ..methods.events import at_least_once
from ..study.fault_tree import Seepage
from .fault_tree import TreeModel
from .findings import FewReadings, Finding, ReadingsContradictFit

_SIGNIFICANCE = 0.01
_MUCH_MORE = 10


def _fitted(model: TreeModel) -> dict[str, Seepage]:
    """The events that take their probability from readings, and lead to the top."""
    return {
        key: event.seepage
        for key, event in model.tree.events.items()
        if event.seepage and event.source == "seepage" and key in model.tree.logic.routes
    }


def _gradients(seepage: Seepage) -> list[float]:
    return [row.gradient for row in seepage.readings]


def contradicted_fit(model: TreeModel) -> tuple[dict[str, float], Finding] | None:
    """The events whose fit all but rules out their largest reading, each held as certain, and the first one's doubt."""
    found: dict[str, Finding] = {}
    for key, seepage in _fitted(model).items():
        gradients = _gradients(seepage)
        each_year = randomisation.from_readings(gradients, max(gradients)).probability
        if at_least_once(each_year, len(gradients)) < _SIGNIFICANCE:
            found[key] = ReadingsContradictFit(model.tree.name_of(key), max(gradients))
    return (dict.fromkeys(found, 1.0), next(iter(found.values()))) if found else None


def few_readings(model: TreeModel) -> Finding | None:
    if not (fitted := _fitted(model)):
        return None
    chances = {
        key: randomisation.from_few_readings(_gradients(seepage), seepage.critical_gradient)
        for key, seepage in fitted.items()
    }
    if (top := model.top_with(chances)) <= _MUCH_MORE * model.exact[model.tree.top]:
        return None
    return FewReadings(min(len(seepage.readings) for seepage in fitted.values()), top)
