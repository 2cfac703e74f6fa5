"""The base of every part of a study: immutable, validated, and compared and hashed by content."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, Literal, Self, cast, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from .. import notation
from ..caching import cached_property
from .fields import Spec

KEY = re.compile(r"[\w-]{1,80}")
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_MOST_PROBLEMS = 5


class StudyError(ValueError):
    """The study, or a change to it, is not valid. The message names the input."""


class Problem(ValueError):
    """Raised by a part's checks. `place` is a path from that part, and `told` continues the sentence."""

    def __init__(self, place: str, told: str) -> None:
        super().__init__(f"{place} {told}")
        self.place, self.told = place, told


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", ignored_types=(cached_property,))

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        extras: dict[str, Any] = {name: field.json_schema_extra for name, field in cls.model_fields.items()}
        return {name: extra["spec"] for name, extra in extras.items()}

    @classmethod
    @cache
    def type_of(cls, name: str) -> Any:
        """The class of a part or of a table's rows, or the options of a choice."""
        pending = [cls.model_fields[name].annotation]
        for annotation in pending:
            if get_origin(annotation) is Literal:
                return get_args(annotation)
            if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Part):
                return annotation
            pending.extend(get_args(annotation))
        return None

    @classmethod
    def is_keyed(cls, name: str) -> bool:
        return get_origin(cls.model_fields[name].annotation) is Mapping

    @classmethod
    def expand(cls, data: Any) -> Any:
        """Turn a short form of the part into its fields."""
        return data

    def guesses(self) -> tuple[str, ...]:
        """Inputs whose default is a guess in this part, though not in every part of its kind."""
        return ()

    def spec_of(self, name: str) -> Spec:
        """An input's declaration, as far as it depends on the rest of this part."""
        return self.specs()[name]

    def fixed_spec(self, name: str) -> Spec:
        return replace(self.specs()[name], movable=False)

    def check(self) -> None:
        """Raise a Problem if the fields do not fit together."""

    @model_validator(mode="before")
    @classmethod
    def _read_fields(cls, data: Any) -> Any:
        data = cls.expand(data)
        if not isinstance(data, dict):
            return data
        specs = cls.specs()
        for name in [name for name in data if name not in specs]:
            raise Problem(str(name), f"is not a known key.{suggestion(str(name), specs)}")
        return {name: _read(name, specs[name], value) for name, value in data.items() if value is not None}

    @model_validator(mode="after")
    def _check_once(self) -> Any:
        # Pydantic runs this again whenever the part is put into a new parent.
        if "_checked" not in self.__dict__:
            self.check()
            self.__dict__["_checked"] = True
        return self

    def given(self) -> dict[str, Any]:
        """The fields that the study sets, as opposed to those left at their default."""
        return {name: getattr(self, name) for name in self.specs() if name in self.model_fields_set}

    def revised(self, **changes: Any) -> Self:
        """A copy with these fields replaced, validated like any other. None clears a field."""
        return cast(Self, build(type(self), self.given() | changes))

    @cached_property
    def _content(self) -> tuple[Any, ...]:
        values = (getattr(self, name) for name in self.specs())
        ordered = (tuple(value.items()) if isinstance(value, Mapping) else value for value in values)
        return (*ordered, frozenset(self.model_fields_set))

    @cached_property
    def _hash(self) -> int:
        return hash(self._content)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._hash == other._hash and self._content == other._content


def _read(name: str, spec: Spec, value: Any) -> Any:
    if spec.is_numeric:
        try:
            return spec.read(value)
        except ValueError as error:
            raise Problem(name, str(error)) from None
    if isinstance(value, str) and _CONTROL_CHARACTERS.search(value):
        raise Problem(name, "holds a control character, which is not text")
    if spec.kind == "table" and isinstance(value, Mapping | list | tuple):
        if len(value) > spec.maximum:
            raise Problem(name, f"has {len(value):,} rows, but the limit is {spec.maximum:,.0f}")
        if isinstance(value, Mapping) and name != "origins":
            for key in [key for key in value if not KEY.fullmatch(str(key))]:
                raise Problem(name, f'has the key "{key}", but a key is up to 80 letters, digits, _ or -')
    return value


def distinct_names(rows: Mapping[str, Any]) -> dict[str, str]:
    """What each row is called. Rows that share a name are told apart by their keys."""
    names = {key: row.name or key for key, row in rows.items()}
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"{name} [{key}]" for key, name in names.items()}


def suggestion(word: str, known: Any) -> str:
    names = list(known)
    if close := difflib.get_close_matches(word[:80], names[:2000], 1):
        return f' Did you mean "{close[0]}"?'
    return f" Known here: {notation.listing(names, 12)}." if names else ""


def build(kind: Any, data: Any, path: str = "") -> Any:
    """Validate `data` as a part, and name whatever is wrong by its path."""
    try:
        return kind.model_validate(data)
    except ValidationError as error:
        problems = [_explain(detail, path) for detail in error.errors()[:_MOST_PROBLEMS]]
        raise StudyError("\n".join(problems)) from None


def _explain(detail: Any, path: str) -> str:
    # People count rows from 1.
    steps = [path, *(str(step + 1) if isinstance(step, int) else step for step in detail["loc"])]
    cause = detail.get("ctx", {}).get("error")
    given = str(detail["input"])[:60]
    if isinstance(cause, Problem):
        steps, told = [*steps, cause.place], cause.told
    elif detail["type"] == "missing":
        told = "is missing"
    elif detail["type"] == "literal_error":
        told = f'is "{given}", but must be {detail["ctx"]["expected"]}'
    elif detail["type"] in ("model_type", "dict_type"):
        told = f"is {given}, but must be a table of keys and values"
    elif detail["type"] == "tuple_type":
        told = f"is {given}, but must be a list in square brackets"
    elif detail["type"] == "string_type":
        told = f"is {given}, but must be text in quotes"
    else:
        told = f"is {given}: {detail['msg']}"
    return f"{'.'.join(filter(None, steps)) or 'The study'} {told}{'' if told[-1] in '.?' else '.'}"


def require_rising(rows: Any, table: str, column: str, strictly: bool = True) -> None:
    values = [getattr(row, column) for row in rows]
    for row in range(1, len(values)):
        if values[row] < values[row - 1] or (strictly and values[row] == values[row - 1]):
            rule = "rise above" if strictly else "not fall below"
            raise Problem(
                f"{table}.{row + 1}.{column}",
                f"is {notation.exact(values[row])}, but must {rule} the row before ({notation.exact(values[row - 1])})",
            )


def require_rarer_is_larger(rows: Any, table: str, column: str) -> None:
    """Rows of an exceedance curve may come in any order, but the larger event must be the rarer one."""
    if len(rows) < 2:
        raise Problem(table, "needs at least two rows to make a curve")
    ranked = sorted(enumerate(rows, 1), key=lambda numbered: -numbered[1].aep)
    for (before, smaller), (row, larger) in pairwise(ranked):
        if larger.aep > smaller.aep * (1 - 1e-9):
            raise Problem(f"{table}.{row}.aep", f"is {notation.exact(larger.aep)}, the same as in row {before}")
        if getattr(larger, column) <= getattr(smaller, column) * (1 + 1e-9):
            raise Problem(
                f"{table}.{row}.{column}",
                f"is {notation.exact(getattr(larger, column))}, but must exceed that of the more frequent event "
                f"in row {before} ({notation.exact(getattr(smaller, column))})",
            )
