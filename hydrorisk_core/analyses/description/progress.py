"""The parts of a dam's description in their order, how far each has come, and what to do next."""

from dataclasses import dataclass

from ...caching import cached
from ...models.verdict.verdicts import verdicts_of
from ...study.inputs_that_reach import limit_path
from ...study.model import Study
from ...study.origins import marked_inputs
from ...study.paths import Place, is_within, locate
from ...study.placeholders import placeholders_of
from ..verdict.ledger import uncounted_lines, width_of
from ..wording.gaps import gap_of
from ..wording.lines import line_name
from .where_to_mend import where_to_mend


@dataclass(frozen=True)
class DamPart:
    title: str
    fields: tuple[str, ...]
    """Paths from the dam."""
    asks_for: str = ""
    """The next step, if the part is missing. Empty for one that no dam needs."""


PARTS = {
    "river": DamPart(
        "Class and place on the river",
        ("name", "consequence_class", "downstream", "prior", "induced", "induced_overrides", "breach", "reach"),
    ),
    "floods": DamPart(
        "Floods", ("floods", "pool_frequency"), "Give it a record of peaks, design floods, or a pool-frequency curve."
    ),
    "outlets": DamPart("Outlets", ("spillway",), "Describe its outlets."),
    "reservoir": DamPart(
        "Reservoir", ("reservoir",), "Describe its reservoir, for the credit of storage and freeboard."
    ),
    "structures": DamPart(
        "Structures and failure modes", ("structures", "counts_intervention"), "Say how it can fail."
    ),
    "earthquake": DamPart(
        "Earthquake", ("hazards.earthquake",), "Give it a hazard curve, or rule earthquakes out. They are not counted."
    ),
    "consequences": DamPart("Consequences", ("consequences",), "Enter the lives and the cost that its failure takes."),
    "other": DamPart(
        "Other threats and rulings",
        ("hazards.weather", "hazards.further", "hazards.outside_dam", "fault_tree", "ledger"),
    ),
}
_WORTH_MENDING = 0.01
"""A bounded line is listed once what it leaves unanswered could take up this share of the limit."""


def part_of(path: str) -> str:
    """Of a path below a dam."""
    inside = ".".join(path.split(".")[2:])
    return next((key for key, part in PARTS.items() if any(is_within(inside, each) for each in part.fields)), "river")


@dataclass(frozen=True)
class OpenLine:
    name: str
    cause: str
    remedy: str
    path: str


@dataclass(frozen=True)
class PartProgress:
    state: str
    """placeholders, open, missing, assumed, done or optional."""
    words: str
    placeholders: list[Place]
    open_lines: list[OpenLine]


@dataclass(frozen=True)
class NextStep:
    words: str
    path: str | None = None


@cached(64)
def open_lines(study: Study, dam: str) -> list[OpenLine]:
    """Those that are open, or bounded so widely that it matters, from the widest down."""
    by_name: dict[str, OpenLine] = {}
    for part in verdicts_of(study, with_mean=False).of(dam).parts:
        for line in uncounted_lines(part):
            is_wide = width_of(line) > _WORTH_MENDING * part.account.limit
            if is_wide and line.gap and (gap := gap_of(line.gap)):
                name = line_name(study, dam, line.key)
                by_name.setdefault(name, OpenLine(name, gap.cause, gap.remedy, where_to_mend(study, dam, line)))
    return list(by_name.values())


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _is_there(study: Study, dam: str, key: str) -> bool:
    described = study.dams[dam]
    if key == "earthquake" and any(ruling.threat == "earthquake" for ruling in described.ledger.ruled_out):
        return True
    places = (locate(study, f"dams.{dam}.{field}") for field in PARTS[key].fields)
    values = [place.value for place in places if place.spec.kind != "flag"]
    return key == "river" or any(
        bool(value.given()) if hasattr(value, "given") and key != "earthquake" else value for value in values
    )


def _part_progress(study: Study, dam: str, key: str) -> PartProgress:
    def is_here(path: str) -> bool:
        return part_of(path) == key if is_within(path, f"dams.{dam}") else key == "river"

    placeholders = [place for place in placeholders_of(study, dam) if is_here(place.path)]
    lines = [line for line in open_lines(study, dam) if is_here(line.path)]
    paths = [f"dams.{dam}.{field}" for field in PARTS[key].fields]
    if key == "river":
        paths.append(limit_path(study, dam))
    if placeholders:
        state, words = "placeholders", f"{_counted(len(placeholders), 'placeholder')} to replace"
    elif not _is_there(study, dam, key) and not (lines and key == "other"):
        is_replaced = study.dams[dam].pool_frequency and key in ("outlets", "reservoir") and not lines
        is_needed = (
            not is_replaced
            and PARTS[key].asks_for
            and (study.dams[dam].prior is None or key == "consequences" or lines)
        )
        state, words = ("missing", "Missing") if is_needed else ("optional", "Optional")
    elif lines:
        state, words = "open", _counted(len(lines), "open line")
    elif assumed := sum(mark.origin == "assumed" for _, mark in marked_inputs(study, paths)):
        state, words = "assumed", f"Done, with {assumed} assumed"
    else:
        state, words = "done", "Done"
    return PartProgress(state, words, placeholders, lines)


@cached(64)
def progress_of(study: Study, dam: str) -> dict[str, PartProgress]:
    return {key: _part_progress(study, dam, key) for key in PARTS}


def next_step(study: Study, dam: str) -> NextStep:
    parts, at = progress_of(study, dam), f"dams.{dam}"
    for key, part in parts.items():
        if part.placeholders:
            return NextStep(f"Replace the placeholders under “{PARTS[key].title}”.", part.placeholders[0].path)
    if lines := open_lines(study, dam):
        return NextStep(f"{lines[0].cause} {lines[0].remedy}", lines[0].path)
    if study.dams[dam].ledger.no_verdict.strip():
        return NextStep("Its verdict is withheld. Check each part, and then release it.", f"{at}.ledger.no_verdict")
    for key, part in parts.items():
        if part.state == "missing":
            return NextStep(PARTS[key].asks_for, f"{at}.{PARTS[key].fields[0]}")
    if any(part.state == "assumed" for part in parts.values()):
        return NextStep("Every part is described. Check the assumed inputs, and then write the report.")
    return NextStep("Every part is described. Write the report.")
