"""The study format as Markdown, from the model's own declarations: python -m hydrorisk_core.study.reference"""

from collections.abc import Iterator

from .. import notation
from .model import Study
from .part import Part
from .section_parts import UsualCase
from .variable import Variable

_INTRODUCTION = """# The study format

<!-- Written by `python -m hydrorisk_core.study.reference`. -->

A study is one TOML file. Every part is optional, and this is a whole one:

```toml
format = 1
title = "Two dams"

[dams.top]
prior = "0.01 %"
downstream = "foot"
induced = 0.5

[dams.foot]
prior = 2e-5

[origins]
"dams.top.prior" = {origin = "assumed", note = "Until the survey is done."}
```

- Every input has a **path**, such as `dams.top.prior`. `KEY` below stands for a key of your choice: up to 80
  letters, digits, `_` or `-`. A key stays when its row is renamed. `N` stands for a row of a list, counted from 1.
- A number may also be text: `"1/10000"`, `"0.01 %"`, `"0,0001"`.
- An input is *entered* unless `origins` marks it *published* or *assumed*. A default marked † is a guess, and counts
  as assumed until the study gives a value.
- A *variable* is a number, or a table with the keys under [Variables](#variables).
- A file of a newer format is refused. Later releases open format 1 unchanged, with the same defaults.
"""


def _row(kind: type[Part], name: str) -> str:
    spec, field = kind.specs()[name], kind.model_fields[name]
    default = field.default.mean if isinstance(field.default, Variable) else field.default
    allowed = {"variable": "variable", "flag": "true or false", "keys": "list of text", "paths": "path = value"}.get(
        spec.kind, "text"
    )
    if spec.kind == "choice":
        allowed = ", ".join(f"`{option}`" for option in kind.type_of(name))
    elif spec.is_numeric:
        allowed = spec.range_text() or "any number"
    elif spec.refers_to:
        allowed = f"a key of `{spec.refers_to.rpartition('.')[2]}`"
    if field.is_required():
        shown = "required"
    elif isinstance(default, bool):
        shown = str(default).lower()
    else:
        shown = notation.exact(default) if isinstance(default, int | float) else default or ""
    return f"| `{name}` | {spec.label}. {spec.help} | {spec.unit} | {allowed} | {shown}{'†' * spec.assumed} |"


def _sections(kind: type[Part], title: str, prefix: str, told: str) -> Iterator[str]:
    nested = [name for name, spec in kind.specs().items() if spec.kind in ("part", "table")]
    if rows := [_row(kind, name) for name in kind.specs() if name not in nested]:
        head = ["| Key | Meaning | Unit | Allowed | Default |", "| --- | --- | --- | --- | --- |"]
        yield "\n".join([f"## {title}\n", *([f"{told}\n"] if told else []), *head, *rows, ""])
    for name in nested:
        spec, child = kind.specs()[name], kind.type_of(name)
        row = "" if spec.kind == "part" else ".PATH" if name == "origins" else ".KEY" if kind.is_keyed(name) else ".N"
        about = child.__doc__ if child.__doc__ and not issubclass(child, UsualCase) else ""
        path = f"{prefix}{name}{row}"
        yield from _sections(
            child, f"`{path}`", f"{path}.", " ".join(filter(None, [f"{spec.label}.", spec.help, about]))
        )


def format_reference() -> str:
    return "\n".join(
        [_INTRODUCTION, *_sections(Study, "The top level", "", ""), *_sections(Variable, "Variables", "", "")]
    )


if __name__ == "__main__":
    print(format_reference(), end="")
