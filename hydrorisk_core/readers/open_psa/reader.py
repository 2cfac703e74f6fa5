"""Fault trees in the Open-PSA Model Exchange Format. Whatever is not supported is refused by name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import combinations
from xml.etree.ElementTree import Element, ParseError

from defusedxml import EntitiesForbidden
from defusedxml.ElementTree import fromstring

from ... import notation, size_limits
from ...methods.fault_tree.common_cause import alpha_factors, multiple_greek_letters
from ...methods.fault_tree.exact import Chances
from ...methods.fault_tree.tree import Gate, Group, Tree
from ...text_files import decode
from .expressions import ANY_NUMBER, OPERATIONS
from .quantities import Quantity, as_probability, combined, in_unit

MISSION_HOURS = 8760.0
_NOTES = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_REFERENCES = ("gate", "basic-event", "house-event")
_KINDS = {"or": "or", "and": "and", "not": "not", "xor": "xor", "atleast": "m of n"}
_MODELS = {"MGL": (multiple_greek_letters, 2), "alpha-factor": (alpha_factors, 1)}
"""Each with the level of its first factor."""
_NEGATED = {"nor": "or", "nand": "and", "iff": "xor"}


@dataclass(frozen=True)
class ImportedTree:
    tree: Tree
    chances: Chances
    labels: dict[str, str]
    flavours: dict[str, str]
    """OpenFTA's attribute: undeveloped or conditional."""
    assumed: list[str]
    """The events that a file of ours marks so."""


Source = tuple[bytes, str]
"""A file's content and its name."""


def read_open_psa(
    sources: Sequence[Source], top: str | None = None, mission_hours: float = MISSION_HOURS
) -> ImportedTree:
    """The files make one model. `top` is needed only if several gates feed no other."""
    reader = _Reader(mission_hours)
    for content, name in sources:
        with _naming(name):
            root = fromstring(_text(content))
            if _tag(root) != "opsa-mef":
                raise ValueError(f"its outer element is <{_tag(root)}>, but an Open-PSA model's is <opsa-mef>.")
            reader.collect(root, "", private=False)
    with _naming(notation.listing(name for _, name in sources)):
        return reader.read(top)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except EntitiesForbidden as error:
        raise ValueError(f'{name}: it declares the XML entity "{error.name}", and entities are not allowed.') from None
    except ParseError as error:
        raise ValueError(f"{name}: this is not well-formed XML: {error}.") from None
    except RecursionError:
        raise ValueError(f"{name}: it is nested more deeply than the limit of {size_limits.TREE_DEPTH}.") from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


@contextmanager
def _within(owner: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f'in "{owner}", {error}.') from None


def _text(content: bytes) -> str:
    """A declared code page is believed, unless the bytes show that an editor has since saved the file as Unicode."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']((?:windows|cp|iso|koi|latin)[\w-]+)", content, re.IGNORECASE)
    if declared and content.decode("utf-8", "ignore").encode() != content:
        try:
            return decode(content.decode(declared[1].decode())).lstrip()
        except LookupError:
            raise ValueError(f'it declares the unknown encoding "{declared[1].decode()}".') from None
    return decode(content).lstrip()


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _body(element: Element) -> list[Element]:
    return [child for child in element if _tag(child) not in _NOTES]


def _attribute(element: Element, name: str) -> str:
    if not (value := element.get(name, "").strip()):
        raise ValueError(f"a <{_tag(element)}> has no {name}.")
    return value


def _only(element: Element, owner: str, what: str) -> Element:
    if len(body := _body(element)) != 1:
        raise ValueError(f'"{owner}" must have one {what}, but has {len(body)}.')
    return body[0]


def _unsupported(element: Element, owner: str, detail: str = "") -> ValueError:
    return ValueError(f'<{_tag(element)}>{detail}, in "{owner}", is not supported.')


@dataclass(frozen=True)
class _Definition:
    kind: str
    key: str
    element: Element
    scope: str


@dataclass
class _Reader:
    mission_hours: float
    definitions: list[_Definition] = field(default_factory=list)
    by_name: dict[tuple[bool, str], _Definition] = field(default_factory=dict)
    """By whether it is a parameter, and by its public name or full path."""
    gates: list[Gate] = field(default_factory=list)
    houses: dict[str, bool] = field(default_factory=dict)
    parameters: dict[str, Quantity | None] = field(default_factory=dict)

    def read(self, top: str | None) -> ImportedTree:
        events: dict[str, float] = {}
        betas: dict[str, float] = {}
        groups = []
        for each in self.definitions:
            if each.kind == "gate":
                self._formula(_only(each.element, each.key, "formula"), each.key, each)
            elif each.kind == "house-event":
                self.houses[each.key] = bool(_body(each.element)) and self._constant(
                    _only(each.element, each.key, "constant"), each
                )
            elif each.kind == "basic-event" and _tag(each.element) == "define-basic-event":
                events[each.key] = self._probability(each.element, each)
            elif each.kind == "CCF-group" and each.element.get("model") in _MODELS:
                events |= self._spelled_out(each)
            elif each.kind == "CCF-group":
                members, total, (beta,) = self._group(each)
                betas[each.key] = self._probability(beta, each)
                events |= dict.fromkeys(members, total)
                groups.append(Group(each.key, members))
        tree = Tree(self._top(top), tuple(self.gates), tuple(events), tuple(self.houses.items()), (), tuple(groups))
        tree.check()
        labels = {each.key: " ".join(each.element.findtext("{*}label", "").split()) for each in self.definitions}
        flavours = {
            each.key: mark.get("value", "")
            for each in self.definitions
            for mark in each.element.iterfind("{*}attributes/*[@name='flavor']")
        }
        marked = "{*}attributes/*[@name='origin'][@value='assumed']"
        assumed = [
            each.key for each in self.definitions if each.key in events and each.element.find(marked) is not None
        ]
        return ImportedTree(tree, Chances(events, betas), labels, flavours, assumed)

    def _top(self, asked: str | None) -> str:
        if not self.gates:
            raise ValueError("it defines no gate.")
        used = {name for gate in self.gates for name in gate.inputs}
        used |= {each.key for each in self.definitions if each.kind == "basic-event"}
        # With a cycle there may be no free gate, and the tree's own check then names the cycle.
        free = [gate.name for gate in self.gates if gate.name not in used] or [self.gates[0].name]
        if asked is None and len(free) > 1:
            raise ValueError(f"it has several top gates ({notation.listing(free)}). Name one as the top gate (--top).")
        return asked or free[0]

    def collect(self, container: Element, scope: str, private: bool) -> None:
        for element in _body(container):
            tag = _tag(element)
            is_private = element.get("role", "private" if private else "public") == "private"
            if tag in _CONTAINERS:
                self.collect(
                    element, scope if tag == "model-data" else f"{scope}{_attribute(element, 'name')}.", is_private
                )
            elif (kind := tag.removeprefix("define-")) != tag and kind in (*_REFERENCES, "parameter", "CCF-group"):
                self._define(kind, element, scope, is_private)
                for member in element.iterfind("{*}members/*"):
                    self._define("basic-event", member, scope, is_private)
            else:
                raise _unsupported(element, scope.rstrip(".") or "the model")

    def _define(self, kind: str, element: Element, scope: str, private: bool) -> None:
        name = _attribute(element, "name")
        definition = _Definition(kind, scope + name if private else name, element, scope)
        for alias in () if kind == "CCF-group" else {definition.key, scope + name}:
            if self.by_name.setdefault((kind == "parameter", alias), definition) is not definition:
                raise ValueError(f'"{alias}" is defined twice.')
        if kind == "CCF-group" and any(each.kind == kind and each.key == definition.key for each in self.definitions):
            raise ValueError(f'"{definition.key}" is defined twice.')
        self.definitions.append(definition)
        if len(self.definitions) > size_limits.TREE_NODES:
            raise ValueError(f"it has more than {size_limits.TREE_NODES:,} gates and events, which is the limit.")

    def _find(self, reference: Element, user: _Definition) -> _Definition:
        name, kind = _attribute(reference, "name"), reference.get("type", _tag(reference))
        for alias in (user.scope + name, name):
            if (found := self.by_name.get((kind == "parameter", alias))) and kind in ("event", found.kind):
                return found
        raise ValueError(
            f'"{user.key}" uses the {kind.replace("-", " ")} "{name}", which is not defined. '
            "If it is in another file, give that too."
        )

    def _formula(self, element: Element, name: str, owner: _Definition) -> None:
        tag = _tag(element)
        if tag in _NEGATED:
            self.gates.append(Gate(name, "not", (f"{name}.0",)))
            name, tag = f"{name}.0", _NEGATED[tag]
        elif tag in ("event", "constant", *_REFERENCES):
            self.gates.append(Gate(name, "or", tuple(self._arguments([element], name, owner))))
            return
        if tag not in _KINDS:
            raise _unsupported(element, owner.key)
        minimum = _attribute(element, "min") if tag == "atleast" else "0"
        if not re.fullmatch("[0-9]{1,6}", minimum):
            raise ValueError(f'"{owner.key}" has min="{minimum}", but that must be a whole number.')
        self.gates.append(Gate(name, _KINDS[tag], tuple(self._arguments(list(element), name, owner)), int(minimum)))

    def _arguments(self, elements: list[Element], name: str, owner: _Definition) -> Iterator[str]:
        for position, element in enumerate(elements, 1):
            if _tag(element) in ("event", *_REFERENCES):
                yield self._find(element, owner).key
                continue
            if _tag(element) == "constant":
                self.houses[f"{name}.{position}"] = self._constant(element, owner)
            else:
                self._formula(element, f"{name}.{position}", owner)
            yield f"{name}.{position}"

    def _constant(self, element: Element, owner: _Definition) -> bool:
        if _tag(element) != "constant":
            raise _unsupported(element, owner.key)
        if (value := _attribute(element, "value")) not in ("true", "false", "1", "0"):
            raise ValueError(f'"{owner.key}" has the constant "{value}", but that must be true or false.')
        return value in ("true", "1")

    def _group(self, group: _Definition) -> tuple[tuple[str, ...], float, list[Element]]:
        """Its members, the probability of each, and its factors."""
        if (model := _attribute(group.element, "model")) not in ("beta-factor", *_MODELS):
            raise _unsupported(group.element, group.key, f" with the {model} model")
        members = tuple(self._find(member, group).key for member in group.element.iterfind("{*}members/*"))
        total, factors = group.element.findall("{*}distribution"), group.element.findall(".//{*}factor")
        if len(members) < 2 or len(total) != 1 or not factors or (model == "beta-factor" and len(factors) > 1):
            raise ValueError(
                f'"{group.key}" must have two or more members, one distribution and the factors of the {model} model.'
            )
        return members, self._probability(total[0], group), factors

    def _spelled_out(self, group: _Definition) -> dict[str, float]:
        """An event for each set of members that can fail together. Each member becomes an OR gate of its sets."""
        model, (members, total, factors) = _attribute(group.element, "model"), self._group(group)
        formula, first_level = _MODELS[model]
        if len(members) > size_limits.COMMON_CAUSE_MEMBERS:
            raise ValueError(
                f'"{group.key}" has {len(members)} members, but the limit for {model} is '
                f"{size_limits.COMMON_CAUSE_MEMBERS}."
            )
        by_level = {each.get("level", str(n)).strip(): each for n, each in enumerate(factors, first_level)}
        levels = [str(level) for level in range(first_level, len(members) + 1)]
        # Levels that are left off the end do not occur.
        if len(by_level) < len(factors) or set(by_level) != set(levels[: len(factors)]):
            raise ValueError(
                f'"{group.key}", of the {model} model, takes one factor for each level from {first_level} '
                f"to {len(members)}."
            )
        given = [self._probability(by_level[level], group) if level in by_level else 0.0 for level in levels]
        if first_level == 1 and abs(sum(given) - 1) > 0.01:
            raise ValueError(f'the factors of "{group.key}" add up to {sum(given):g}, but must add up to 1.')
        sets = {
            together: chance
            for size, chance in enumerate(formula(total, given), 1)
            for together in combinations(members, size)
            if chance or size == 1
        }
        names = {together: f"[{' '.join(together)}]" for together in sets}
        self.gates += [Gate(member, "or", tuple(names[each] for each in sets if member in each)) for member in members]
        return {names[together]: chance for together, chance in sets.items()}

    def _probability(self, holder: Element, owner: _Definition) -> float:
        quantity = self._value(_only(holder, owner.key, "probability"), owner)
        with _within(owner.key):
            value = as_probability(quantity)
        if not 0 <= value <= 1:
            raise ValueError(f'"{owner.key}" is {value:g}, but a probability lies between 0 and 1.')
        return value

    def _value(self, element: Element, owner: _Definition) -> Quantity:
        tag, unit = _tag(element), element.get("unit")
        if tag == "system-mission-time":
            if unit not in (None, "hours", "years"):
                raise _unsupported(element, owner.key, f" in {unit}")
            return Quantity(self.mission_hours, 1, "years" if unit == "years" else "")
        if tag == "parameter":
            quantity = self._parameter(definition := self._find(element, owner))
            if unit and definition.element.get("unit", unit) != unit:
                raise ValueError(
                    f'"{owner.key}" takes "{definition.key}" in {unit}, but it is in {definition.element.get("unit")}.'
                )
            with _within(owner.key):
                return in_unit(quantity, unit)
        if tag in ("float", "int"):
            with _within(owner.key):
                return in_unit(Quantity(notation.parse_number(_attribute(element, "value"))), unit)
        operation = OPERATIONS.get((tag, len(element))) or OPERATIONS.get((tag, ANY_NUMBER))
        if not operation or len(element) == 0:
            is_known = any(tag == name for name, _ in OPERATIONS)
            raise _unsupported(element, owner.key, f" with {len(element)} arguments" if is_known else "")
        arguments = [self._value(child, owner) for child in element]
        with _within(owner.key):
            return combined(tag, operation, arguments)

    def _parameter(self, parameter: _Definition) -> Quantity:
        if parameter.key not in self.parameters:
            self.parameters[parameter.key] = None
            inner = self._value(_only(parameter.element, parameter.key, "value"), parameter)
            with _within(parameter.key):
                self.parameters[parameter.key] = in_unit(inner, parameter.element.get("unit"))
        if (value := self.parameters[parameter.key]) is None:
            raise ValueError(f'the parameter "{parameter.key}" depends on itself.')
        return value
