"""hydrorisk compare"""

import argparse
import json

from ..decisions.comparison import compare_studies
from ..exports.text import result_data, result_text
from ..readers.study_workbook import load_study
from .output import progress_line, show


def execute(options: argparse.Namespace) -> None:
    earlier, later = load_study(options.earlier), load_study(options.later)
    with progress_line("Comparing") as progress:
        result = compare_studies(earlier, later, progress)
    show(
        json.dumps(result_data(result), indent=1, ensure_ascii=False, allow_nan=False)
        if options.json
        else result_text(result)
    )
