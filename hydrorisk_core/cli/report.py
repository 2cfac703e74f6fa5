"""hydrorisk report"""

import argparse
import datetime

from .. import notation, size_limits
from ..decisions.assessment import CHAPTERS
from ..exports.document.material import ReportOptions
from ..exports.report import FORMATS, report
from ..readers.study_workbook import load_study
from ..study.part import suggestion
from ..study.scenarios import scenario_key
from ..text_files import read_bytes, write_atomically
from .output import progress_line, show


def _listed(names: str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()]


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
    chosen = ReportOptions(
        tuple(chapters),
        scenarios,
        options.paper,
        options.brief,
        load_study(options.compare) if options.compare else None,
        options.date or datetime.date.today(),
        read_bytes(options.template, size_limits.TEMPLATE_BYTES) if options.template else None,
    )
    with progress_line("Writing the report") as progress:
        write_atomically(options.output, report(study, suffix, chosen, progress))
    show(f"Wrote {options.output}")
