"""The study as a TOML file."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from .. import size_limits
from ..locations import ASSETS
from ..text_files import decode, read_bytes
from .model import FORMAT, Study
from .part import Part, StudyError, build, suggestion
from .paths import exists
from .section_parts import Corner
from .variable import Variable

DEFAULT_EXAMPLE = "four-dams"


def loads(content: str | bytes, name: str = "study") -> Study:
    """Read a study from its text or its bytes. `name` opens any error message."""
    try:
        if len(content) > size_limits.FILE_BYTES:
            raise ValueError(f"is larger than the limit for a file, {size_limits.FILE_BYTES / 1e6:g} MB.")
        if not content.strip():
            raise ValueError("is empty.")
        return from_data(tomllib.loads(decode(content)))
    except tomllib.TOMLDecodeError as error:
        hint = ""
        if "\u00a0" in decode(content):
            hint = " The file has no-break spaces, which may stand only inside quotes."
        raise StudyError(f"{name}: this is not valid TOML. {error}.{hint}") from None
    except RecursionError:
        raise StudyError(f"{name}: its brackets are nested too deeply.") from None
    except ValueError as error:
        raise StudyError(f"{name}: {error}") from None


def load(path: str | Path) -> Study:
    return loads(read_bytes(Path(path)), Path(path).name)


def from_data(data: Mapping[str, Any]) -> Study:
    version = data.get("format")
    if version is None:
        raise StudyError(f"format is missing. A study begins with the line: format = {FORMAT}")
    if isinstance(version, int) and version > FORMAT:
        raise StudyError(f"format is {version}, but this HydroRisk reads format {FORMAT}. Install a newer one.")
    study: Study = build(Study, dict(data))
    for path in study.origins:
        if not exists(study, path):
            raise StudyError(f'origins marks "{path}", but the study has no such input.')
    return study


def to_data(value: Any) -> Any:
    """A study or a part of it as plain dictionaries, lists and values, without the defaults."""
    if isinstance(value, Variable) and list(value.given()) == ["mean"]:
        return value.mean
    if isinstance(value, Corner):
        return [value.x, value.y]
    if isinstance(value, Part | Mapping):
        return {key: to_data(item) for key, item in (value.given() if isinstance(value, Part) else value).items()}
    return [to_data(item) for item in value] if isinstance(value, tuple | list) else value


def dumps(study: Study) -> str:
    return tomlkit.dumps(_fill(tomlkit.document(), study))


def _fill(table: Any, content: Part | Mapping[str, Any]) -> Any:
    items = content.given() if isinstance(content, Part) else content
    entries = {key: _entry(key, value) for key, value in items.items()}
    # TOML wants a table's own values before the tables inside it.
    for key in sorted(entries, key=lambda key: isinstance(entries[key], tomlkit.items.Table)):
        table[key] = entries[key]
    return table


def _entry(key: str, value: Any) -> Any:
    if key == "origins" and isinstance(value, Mapping):
        marks = tomlkit.table()
        marks.update({path: _inline(to_data(mark)) for path, mark in value.items()})
        return marks

    if isinstance(value, Part | Mapping) and not isinstance(value, Variable):
        return _fill(tomlkit.table(), value)
    return _inline(to_data(value))


def _inline(data: Any) -> Any:
    if isinstance(data, dict):
        row = tomlkit.inline_table()
        row.update({key: _inline(value) for key, value in data.items()})
        return row
    if isinstance(data, list):
        # Appending to a tomlkit array takes quadratic time; parsing the whole of it does not.
        rows = [tomlkit.item(_inline(row)).as_string() for row in data]
        tall = any(
            isinstance(row, dict) and all(isinstance(v, float | int | str) for v in row.values()) for row in data
        )
        return tomlkit.array("[\n" + "".join(f"    {row},\n" for row in rows) + "]" if tall else f"[{', '.join(rows)}]")
    return int(data) if isinstance(data, float) and data.is_integer() and abs(data) < 1e15 else data


def empty_study() -> Study:
    return from_data({"format": FORMAT})


def example_names() -> list[str]:
    return sorted((path.stem for path in (ASSETS / "examples").glob("*.toml")), key=lambda n: (n != DEFAULT_EXAMPLE, n))


def example_text(name: str) -> str:
    if name not in example_names():
        raise StudyError(f'There is no example "{name}".{suggestion(name, example_names())}')
    return (ASSETS / "examples" / f"{name}.toml").read_text(encoding="utf-8")


def example(name: str = DEFAULT_EXAMPLE) -> Study:
    return loads(example_text(name), name)
