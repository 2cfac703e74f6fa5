"""What holds for every result of every example."""

import json
import re

import plotly.graph_objects as go
import pytest

from hydrorisk_core.analyses.catalogue import analyse, subjects
from hydrorisk_core.charts.printing import PrintStyle
from hydrorisk_core.exports.text import result_data
from hydrorisk_core.study import files

RESULTS = [(name, subject) for name in files.example_names() for subject in subjects(files.example(name))]


@pytest.mark.parametrize(("name", "subject"), RESULTS, ids=lambda value: getattr(value, "key", value))
def test_a_result_has_valid_charts_and_readable_text(name, subject):
    result = analyse(files.example(name), subject)
    for chart in result.charts:
        assert go.Figure(chart.plot).data
        assert "assumed" in json.dumps(go.Figure(result.for_print(chart, PrintStyle("column", True))).to_dict())
    words = [result.summary, *result.warnings, *(step.numbers for step in result.steps)]
    words += [cell for table in result.tables for row in table.written_rows() for cell in row]
    assert result.steps and not re.findall(r"\bnan\b|\bNone\b|\binf\b|[a-z]{2}_[a-z]{2}|\de-\d", " ".join(words))
    json.dumps(result_data(result), allow_nan=False)
