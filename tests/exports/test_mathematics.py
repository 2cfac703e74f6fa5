import re

import pytest

from hydrorisk_core.analyses.catalogue import before_the_mean, subjects
from hydrorisk_core.exports.mathematics import paragraphs
from hydrorisk_core.exports.word.equations import equation
from hydrorisk_core.study import files


@pytest.mark.parametrize("name", files.example_names())
def test_every_formula_is_mathematics_with_no_command_left_over(name):
    study = files.example(name)
    steps = [step for subject in subjects(study) for step in before_the_mean(study, subject).steps]
    pieces = [piece for step in steps for paragraph in paragraphs(step.formula) for piece in paragraph]
    assert any(piece.is_mathematics for piece in pieces)
    for piece in pieces:
        shown = "".join(equation(piece).itertext()) if piece.is_mathematics else piece.source
        assert not re.search(r"[\\_^$]", shown), piece.source
