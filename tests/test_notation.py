import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydrorisk_core import notation


@pytest.mark.parametrize(
    "text", ["1e-4", "0,0001", "0.01 %", "0,01%", "1/10000", "1 in 10,000", "1 × 10⁻⁴", " 1/10 000 "]
)
def test_every_way_to_write_one_in_ten_thousand(text):
    assert notation.parse_number(text) == 1e-4


@pytest.mark.parametrize("text", ["12 345,5", "12,345.5", "12.345,5", "12\u00a0345.5"])
def test_thousands_marks(text):
    assert notation.parse_number(text) == 12345.5


@pytest.mark.parametrize("text", ["1,234", "", "nan", "1/0", "1 2", "1e999", "1,23,4", "1_000"])
def test_ambiguous_or_broken_numbers_are_refused(text):
    with pytest.raises(ValueError):
        notation.parse_number(text)


@given(st.floats(-1e20, 1e20))
def test_the_exact_form_reads_back_exactly(value):
    assert notation.parse_number(notation.exact(value)) == value


def test_a_probability_reads_with_its_return_period():
    assert notation.annual(1.2e-4) == "1.20 × 10⁻⁴ a year (1 in 8,300)"
