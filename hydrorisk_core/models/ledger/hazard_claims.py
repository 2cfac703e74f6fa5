"""The lines that concern the dam as a whole: design combinations, further hazards, and a dam outside the study."""

from collections.abc import Iterator
from dataclasses import replace

from .. import findings
from ..basin.loads import Loads
from ..basin.wave_effects import wave_effects
from ..bounds import Bounds
from ..pool.breach_wave import outside_wave
from ..pool.checks import flood_doubt
from ..pool.routed_dam import routed_dam
from ..spillway.design_combinations import DesignCombinations
from ..spillway.outlets import has_gate
from ..spillway.under_floods import SpillwayUnderFloods
from .lines import Basis, Cause, Line, LineKey, bounded, counted, counted_in, left_open
from .threats import Scope
from .tree_claims import FLOOD_LINKS, TREE, TreeLinks

_OTHER_LOADS = "other loads"
"""Eq. 28 of the 2009 paper adds up everything but the flood alone."""


def unattributed(scope: Scope, line: Line) -> Line:
    """What destroys the dam may or may not destroy one structure of it."""
    if not scope.structure or line.basis is None:
        return line
    return bounded(line.key, line.bounds.upper, findings.NotAttributed())


def design_combinations(scope: Scope) -> Iterator[Line]:
    """Without fragility curves the dam fails once a design combination is exceeded, unless its tree says otherwise."""
    if not scope.has_combinations:
        return
    loads, links = DesignCombinations(scope.dam), TreeLinks.of(scope)
    for line in _combination_lines(scope, loads):
        answering = FLOOD_LINKS if line.key.threat == "overtopping" else ("combinations",)
        if links and not any(map(links.hands_back, answering)):
            if any(map(links.responds_to, answering)):
                weaker = loads.after_weaker_shaking if line.key.threat == "outlets" else 0.0
                beyond_the_link, gap = line.counted.upper - line.counted.probability, line.gap
                line = counted_in(line.key, TREE).with_unanswered(weaker, findings.NotInTheTree("weaker shaking"))
                if isinstance(gap, findings.NoResponse):
                    line = line.with_upper(beyond_the_link, gap)
            else:
                line = bounded(line.key, line.bounds.upper, findings.NotInTheTree(answering[0]))
        yield unattributed(scope, line).doubted(flood_doubt(scope.dam))


def _combination_lines(scope: Scope, loads: DesignCombinations) -> Iterator[Line]:
    exact, hazards, beyond = loads.exact, scope.dam.hazards, loads.under_floods.beyond_capacity
    chosen = loads.published if scope.method == "published" else exact

    def line(threat: str, extra: float, part: str, *causes: Cause) -> Line:
        group = "" if threat == "overtopping" else _OTHER_LOADS
        found = counted(LineKey(threat), min(getattr(chosen, part) + extra, 1.0), Basis.COMBINATIONS, causes, group)
        return found.with_upper(min(getattr(exact, part) + extra, 1.0), findings.ExactIsHigher())

    flood = line(
        "overtopping", beyond, "flood", Cause("", chosen.flood, "failed_outlets"), Cause("", beyond, "beyond_capacity")
    )
    if scope.dam.is_routed:
        # The outlets have their capacity at surcharge pool, which does not help if the crest comes first.
        routed = routed_dam(scope.dam)
        overtopped = routed.pool.exceeded(routed.reservoir.crest_level)
        flood = flood.with_upper(overtopped, findings.NoResponse("overtopping"))
    yield flood
    if hazards.earthquake:
        yield line("outlets", loads.after_weaker_shaking, "earthquake")
    if hazards.weather and hazards.weather.acts:
        yield line("weather", 0.0, "weather")


def nothing_to_jam(scope: Scope) -> Iterator[Line]:
    earthquake = scope.dam.hazards.earthquake
    if earthquake and earthquake.jamming_median and scope.dam.floods and scope.dam.spillway:
        rows = [row for row in SpillwayUnderFloods.of(scope.dam).spillway.outlets.values() if row.count]
        if not any(map(has_gate, rows)) and not all(row.gate for row in rows):
            yield left_open(LineKey("gates"), findings.NothingToJam())


def further_hazards(scope: Scope) -> Iterator[Line]:
    group = _OTHER_LOADS if scope.has_combinations and not scope.dam.accident_tree else ""
    for key, hazard in scope.dam.hazards.further.items():
        cause = Cause(hazard.name or key, hazard.probability)
        yield unattributed(
            scope, counted(LineKey("further", item=key), hazard.probability, Basis.ENTERED, [cause], group)
        )


def outside_dam(scope: Scope) -> Iterator[Line]:
    if not (outside := scope.dam.hazards.outside_dam):
        return
    key = LineKey("outside_dam")
    if scope.has_combinations:
        loads = DesignCombinations(scope.dam)
        chosen = loads.published if scope.method == "published" else loads.exact
        line = counted(key, chosen.upstream, Basis.COMBINATIONS, group=_OTHER_LOADS)
        line = line.with_upper(loads.exact.upstream, findings.ExactIsHigher())
        if doubt := flood_doubt(scope.dam):
            line = replace(line, counted=replace(line.counted, lower=0.0)).with_upper(outside.probability, doubt)
        yield unattributed(scope, line)
    elif not (wave := outside_wave(outside)):
        yield counted(key, 0.0, Basis.ENTERED)
    elif scope.dam.is_linked and scope.dam.is_routed:
        effects = wave_effects(scope, wave, Loads.single(outside.concurrent_flood))
        lower, figure, upper, at_most = (
            outside.probability * float(side[0, 1])
            for side in (effects.lower, effects.probability, effects.upper, effects.at_most)
        )
        line = counted(key, Bounds(lower, figure, figure if effects.doubt else upper), Basis.ROUTED)
        line = line.with_upper(upper, effects.doubt) if effects.doubt else line
        gap = effects.gap or effects.doubt
        yield line.with_unanswered(at_most - upper, gap) if gap else line
    else:
        yield bounded(key, outside.probability, scope.lacking_to_pass_floods())
