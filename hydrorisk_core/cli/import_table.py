"""hydrorisk import"""

import argparse
import sys

from .. import size_limits
from ..readers.answers import Answers, naming
from ..readers.open_psa.to_study import with_imported_tree
from ..readers.peaks.reader import read_peaks_with_a_unit
from ..readers.study_tables import added_rows, critical_duration, losses, read_for, with_record, with_shape, with_table
from ..readers.study_workbook import read_study
from ..readers.workbook import is_workbook
from ..study import files
from ..study.model import Study
from ..study.paths import locate
from ..study.served_file import rewritten
from ..study.starters import add_starter
from ..text_files import read_bytes
from .output import show_or_write
from .questions import answers_of, asking_by_flags

_NEED_MORE_THAN_A_TABLE = ("reservoir", "section")


def execute(options: argparse.Namespace) -> None:
    saved = read_bytes(options.study)
    study, notes = read_study(saved, options.study.name), list[str]()
    place = locate(study, options.path)
    if place.key == "fault_tree" and place.spec.kind == "part":
        sources = [(read_bytes(file), file.name) for file in options.files]
        study = with_imported_tree(study, options.path.split(".")[1], sources, options.top)
    elif place.spec.kind != "table":
        tables = [child.path for child in place.children() if child.spec.kind == "table"]
        raise ValueError(f"{options.path} is no table.{f' Did you mean {tables[0]}?' if tables else ''}")
    elif place.key == "shapes":
        for file in options.files:
            with asking_by_flags():
                content = read_bytes(file, size_limits.TABLE_BYTES)
                study, read = with_shape(study, place.path, file.stem, content, file.name, answers_of(options))
            notes += [f"{file.name}: {note}" for note in read.notes]
    elif len(options.files) > 1:
        raise ValueError("A table is read from one file. Only a fault tree and the shapes of floods lie in several.")
    else:
        (file,) = options.files
        with asking_by_flags():
            content = read_bytes(file, size_limits.TABLE_BYTES)
            study, notes = _with_table(study, options.path, content, file.name, answers_of(options))
    print(*notes, sep="\n", end="\n" * bool(notes), file=sys.stderr)
    show_or_write(files.dumps(study) if is_workbook(saved) else rewritten(saved, study), options.output)


def _with_table(study: Study, path: str, content: bytes, name: str, answers: Answers) -> tuple[Study, list[str]]:
    owner, notes = locate(study, path.rpartition(".")[0]), list[str]()
    if path.endswith(".floods.record"):
        record = read_peaks_with_a_unit(content, name, answers, critical_duration(study, path))
        with naming(name):
            return with_record(study, path.split(".")[1], record), list(record.notes)
    if owner.value is None and owner.key in _NEED_MORE_THAN_A_TABLE:
        study = add_starter(study, owner.path)
        notes.append(f"The dam had no {owner.spec.label.lower()}, so the rest of it is made up, and marked as assumed.")
    table = read_for(study, place := locate(study, path), content, name, answers)
    filled = with_table(study, path, table)
    return filled, list(dict.fromkeys([*table.notes, *losses(place, table), *notes, *added_rows(study, path, table)]))
