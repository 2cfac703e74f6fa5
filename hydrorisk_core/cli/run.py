"""hydrorisk run"""

import argparse
import json
import sys
from typing import Any

from ..analyses.verdict.ledger import ledger_data
from ..decisions.assessment import chapters
from ..exports.text import result_data, result_text
from ..models.verdict.verdicts import settled_verdicts, verdicts_of
from ..progress import stage, tracked
from ..readers.study_workbook import load_study
from ..study.model import Study
from ..study.paths import locate
from ..study.scenarios import changes_of, scenario_key, what_if, with_scenarios
from .output import progress_line, show


def _overridden(study: Study, settings: list[str]) -> Study:
    values: dict[str, Any] = {}
    for setting in settings:
        path, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not path:
            raise ValueError(f'--set "{setting}" must have the form PATH=VALUE.')
        locate(study, path)
        values[path] = value or None
    return what_if(study, values)


def execute(options: argparse.Namespace) -> int:
    study = load_study(options.study)
    keys = [scenario_key(study, name) for name in options.scenario]
    for told in changes_of(study, keys).skipped:
        print(told, file=sys.stderr)
    study = _overridden(with_scenarios(study, keys), options.set)
    with progress_line("Assessing") as progress:
        settled_verdicts(study, stage(progress, 0, 0.5))
        available = list(chapters(study).items())
        results = {key: compute() for key, compute in tracked(available, stage(progress, 0.5, 1))}
    if options.json:
        data = {key: result_data(result) for key, result in results.items()}
        ledgers = {key: ledger_data(verdicts_of(study), key) for key in study.dams}
        show(
            json.dumps(
                {"title": study.title, "results": data, "ledgers": ledgers},
                indent=1,
                ensure_ascii=False,
                allow_nan=False,
            )
        )
    else:
        texts = map(result_text, results.values()) if results else ["The study has no dams."]
        show("\n\n".join([study.title, *texts]))
    return int(options.check and not (results and results["overview"].standing == "within"))
