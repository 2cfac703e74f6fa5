"""The fault tree's line, and which of the other lines its links answer for."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...caching import cached, cached_property
from ...methods.events import any_of
from .. import findings
from ..fault_tree import TreeModel
from ..pool.checks import flood_doubt
from ..seepage import contradicted_fit
from ..spillway.design_combinations import DesignCombinations
from .lines import Basis, Cause, Line, LineKey, bounded, counted
from .threats import Scope

TREE = LineKey("fault_tree")
FLOOD_LINKS = ("spillway", "combinations")
_CONDITIONAL = ("and", "inhibit", "partial inhibit", "m of n")


@dataclass(frozen=True)
class TreeLinks:
    """A linked result that is an accident by itself is counted on its own line, and taken out of the tree."""

    scope: Scope
    whole: TreeModel

    @staticmethod
    @cached(512)
    def of(scope: Scope) -> "TreeLinks | None":
        tree = scope.dam.accident_tree
        return TreeLinks(scope, TreeModel(scope.dam, tree)) if tree else None

    def _events(self, link: str, structure: str | None = None) -> list[str]:
        tree = self.whole.tree
        return [
            key
            for key, event in tree.events.items()
            if event.link == link and key in tree.logic.routes and structure in (None, event.structure)
        ]

    @cached_property
    def taken_out(self) -> list[str]:
        return [key for key in self.whole.linked if self._has_a_line(key) and self._may_go(key)]

    def _has_a_line(self, link: str) -> bool:
        """A structure's ledger has no line for another's failure, nor for floods unless they are routed against it."""
        event, scope = self.whole.tree.events[link], self.scope
        if not scope.structure:
            return True
        if event.link not in FLOOD_LINKS:
            return event.structure == scope.structure
        return scope.dam.is_linked and "overtopping" in scope.answered[scope.structure]

    def _may_go(self, link: str) -> bool:
        """Not if that would silence other causes, or the engineer's own word on how often it is an accident."""
        logic = self.whole.tree.logic
        if link in logic.negated or any(gate.cap == link for gate in logic.gates):
            return False
        if self.whole.tree.events[link].link not in FLOOD_LINKS:
            return self.scope.dam.is_linked or self.whole.top_if_only(link) == 1
        return self.whole.top_if_only(link) == 1 and link not in logic.below(_CONDITIONAL)

    @cached_property
    def rest(self) -> TreeModel:
        """Without what has a line of its own, so that no gate can discount a hazard that destroys the dam."""
        combinations = [key for key in self._events("combinations") if key in self.whole.linked]
        held = {key: DesignCombinations(self.scope.dam).without_other_hazards for key in combinations}
        return self.whole.holding(held | dict.fromkeys(self.taken_out, 0.0))

    def hands_back(self, link: str) -> bool:
        return any(key in self.taken_out for key in self._events(link))

    def responds_to(self, link: str) -> bool:
        """The tree says how often that result is an accident, by conditions alone and without a second cause."""
        return any(self._share(key) > 0 for key in self._events(link))

    def _share(self, event: str) -> float:
        tree = self.whole.tree
        conditions = {gate.inputs[1] for gate in tree.gates.values() if gate.kind.endswith("inhibit")}
        conditions |= {key for key, each in tree.events.items() if each.kind == "condition"}
        calm = dict.fromkeys({*tree.logic.events} - conditions - tree.logic.negated, 0.0)
        return self.rest.top_with(calm | {event: 1.0}) - self.rest.top_with(calm | {event: 0.0})

    def overrides(self, link: str, structure: str) -> bool:
        """An entered probability stands in for the result, and is an accident by itself."""
        entered = (key for key in self._events(link, structure) if key not in self.whole.linked)
        return any(self.whole.top_if_only(key) == 1 for key in entered)

    def discounts_section(self, structure: str) -> bool:
        events = self._events("stability", structure)
        return bool(events) and not set(events) & set(self.taken_out)

    @property
    def kept(self) -> list[str]:
        return [key for key in self.whole.linked if key not in self.taken_out]

    @property
    def rests_on_floods(self) -> bool:
        return any(self.whole.tree.events[key].link in FLOOD_LINKS for key in self.kept)

    def if_links_coincide(self) -> float:
        """The top, if the linked results occur in the same years as far as they can, since they share their floods."""
        chances = {key: self.rest.chances.events[key] for key in self.kept}
        return sum(
            (high - low) * self.rest.top_with({key: float(chance >= high) for key, chance in chances.items()})
            for low, high in pairwise(sorted({0.0, *chances.values(), 1.0}))
        )


def fault_tree(scope: Scope) -> Iterator[Line]:
    if not (links := TreeLinks.of(scope)):
        return
    line = _for_a_structure(scope, links.rest) if scope.structure else _for_the_dam(scope, links.rest)
    if len(links.kept) > 1:
        gap = findings.DependentLinks(tuple(map(links.whole.tree.name_of, links.kept)))
        line = line.with_upper(links.if_links_coincide(), gap)
    if contradicted := contradicted_fit(links.rest):
        certain, doubt = contradicted
        line = line.with_upper(links.rest.top_with(certain), doubt)
    yield line.doubted(flood_doubt(scope.dam) if links.rests_on_floods else None)
    tree = links.rest.tree
    loose = [
        key for key in links.rest.loose if (event := tree.events.get(key)) and event.kind in ("basic", "undeveloped")
    ]
    if causes := [key for key in loose if tree.events[key].source != "link"]:
        chance = any_of(links.rest.chances.events[key] for key in causes)
        yield bounded(LineKey("loose_events"), chance, findings.LooseEvents(tuple(map(tree.name_of, causes))))


def _values(scope: Scope, model: TreeModel) -> dict[str, float]:
    return model.published if scope.method == "published" else model.exact


def _for_the_dam(scope: Scope, model: TreeModel) -> Line:
    """A gate that is marked as a structure's accident is one of the dam's, even if it does not lead to the top."""
    tree, values = model.tree, _values(scope, model)
    accidents = [tree.top, *(key for key, gate in tree.gates.items() if gate.structure)]
    likeliest = max(accidents, key=values.__getitem__)
    if values[likeliest] <= values[tree.top] * (1 + 1e-9):
        likeliest = tree.top
    branches = model.branches if likeliest == tree.top else (likeliest,)
    line = counted(TREE, values[likeliest], Basis.TREE, (Cause(tree.name_of(key), values[key]) for key in branches))
    line = line.with_upper(max(model.exact[key] for key in accidents), findings.ExactIsHigher())
    if astray := [key for key in accidents if key != likeliest and model.leads_astray(key)]:
        gap = findings.LooseEvents(tuple(map(tree.name_of, astray)))
        others = [key for key in accidents[:1] if key != likeliest]
        line = line.with_upper(any_of(model.exact[key] for key in (likeliest, *others, *astray)), gap)
    return line


def _for_a_structure(scope: Scope, model: TreeModel) -> Line:
    tree, values = model.tree, _values(scope, model)
    gates = [key for key, gate in tree.gates.items() if gate.structure == scope.structure]
    others = any_of(model.exact[key] for key in model.unattributed)
    if not gates:
        return bounded(TREE, others, findings.NotAttributed())
    causes = [Cause(tree.name_of(key), values[key]) for key in gates]
    line = counted(TREE, any_of(values[key] for key in gates), Basis.TREE, causes)
    line = line.with_upper(any_of(model.exact[key] for key in gates), findings.ExactIsHigher())
    return line.with_unanswered(others, findings.NotAttributed())
