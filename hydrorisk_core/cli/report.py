"""hydrorisk report"""

import argparse
import sys

from .. import notation
from ..decisions.assessment import CHAPTERS
from ..exports.outline import ReportOptions
from ..exports.report import FORMATS, report
from ..progress import unwatched
from ..readers.study_workbook import load_study
from ..study.part import suggestion
from ..study.scenarios import scenario_key
from ..text_files import write_atomically
from .output import show


def _listed(names: str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()]


def _show(share: float) -> None:
    print(f"\rWriting the report: {share:.0%}", end="", file=sys.stderr, flush=True)


def execute(options: argparse.Namespace) -> None:
    suffix = options.output.suffix.lower()
    if suffix not in FORMATS:
        raise ValueError(f"{options.output}: the name must end in one of {notation.listing(FORMATS)}.")
    if not options.output.resolve().parent.is_dir():
        raise ValueError(f"{options.output}: there is no such folder.")
    study = load_study(options.study)
    chapters = list(CHAPTERS) if options.chapters is None else _listed(options.chapters)
    for name in (name for name in chapters if name not in CHAPTERS):
        raise ValueError(f'There is no chapter "{name}".{suggestion(name, CHAPTERS)}')
    scenarios = (
        None if options.scenarios is None else tuple(scenario_key(study, name) for name in _listed(options.scenarios))
    )
    content = report(
        study,
        suffix,
        ReportOptions(tuple(chapters), scenarios, options.paper),
        _show if sys.stderr.isatty() else unwatched,
    )
    write_atomically(options.output, content)
    show("\r" * sys.stderr.isatty() + f"Wrote {options.output}".ljust(26 * sys.stderr.isatty()))
