"""hydrorisk run"""

import argparse
import json
from typing import Any

from ..analyses.catalogue import analyse, subjects
from ..exports.text import result_data, result_text
from ..study import files
from ..study.model import Study
from ..study.origins import edit
from ..study.paths import locate


def _overridden(study: Study, settings: list[str]) -> Study:
    values: dict[str, Any] = {}
    for setting in settings:
        path, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not path:
            raise ValueError(f'--set "{setting}" must have the form PATH=VALUE.')
        locate(study, path)
        values[path] = value or None
    return edit(study, values)


def execute(options: argparse.Namespace) -> None:
    study = _overridden(files.load(options.study), options.set)
    results = {subject.key: analyse(study, subject) for subject in subjects(study)}
    if options.json:
        data = {key: result_data(result) for key, result in results.items()}
        print(json.dumps({"title": study.title, "results": data}, indent=1, ensure_ascii=False, allow_nan=False))
    else:
        print(
            "\n\n".join([study.title, *(map(result_text, results.values()) if results else ["The study has no dams."])])
        )
