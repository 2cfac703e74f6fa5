"""The flags that answer a file's questions."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from ..readers.answers import Ambiguous, Answers

_MARKS = {"point": ".", "comma": ","}
_MOST_OFFERED = 6


def add_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group("answers, for a file that can be read in several ways")
    flags.add_argument("--column", action="append", default=[], metavar="FIELD=COLUMN", help="by heading or number")
    flags.add_argument("--unit", action="append", default=[], metavar="FIELD=UNIT", help="overrules the file's own")
    flags.add_argument("--decimal", choices=(".", ",", "point", "comma"), metavar="MARK", help="point or comma")
    flags.add_argument("--sheet", metavar="NAME", help="the sheet, if a workbook has several")
    flags.add_argument("--hidden", choices=("keep", "skip"), help="a sheet's hidden rows and columns")
    flags.add_argument("--site", metavar="NAME", help="the gauge or site, if the file has several")
    flags.add_argument("--clock", choices=("hhmm", "number"), help="whether 0100 is a time of day")
    flags.add_argument("--dates", choices=("day-first", "month-first"), help="how to read 6/2/2001")
    flags.add_argument("--year-start", metavar="MONTH", help="when the year of a record of flows begins")


def answers_of(options: argparse.Namespace) -> Answers:
    single = {
        name: getattr(options, name.replace("-", "_"))
        for name in ("sheet", "hidden", "site", "clock", "dates", "year-start")
    }
    answers = {**single, "decimal": _MARKS.get(options.decimal, options.decimal)}
    for kind in ("column", "unit"):
        for given in getattr(options, kind):
            field, equals, value = given.partition("=")
            if not (field.strip() and equals and value.strip()):
                raise ValueError(f'--{kind} "{given}" must have the form FIELD={kind.upper()}.')
            answers[f"{kind}:{field.strip()}"] = value.strip()
    return {question: value for question, value in answers.items() if value is not None}


@contextmanager
def asking_by_flags() -> Iterator[None]:
    try:
        yield
    except Ambiguous as error:
        flag, _, field = error.question.partition(":")
        offered = [f'--{flag} "{field}={choice}"' if field else f'--{flag} "{choice}"' for choice in error.choices]
        more = f", or one of {len(offered) - _MOST_OFFERED:,} more" * (len(offered) > _MOST_OFFERED)
        raise ValueError(f"{error} Add {' or '.join(offered[:_MOST_OFFERED])}{more}.") from None
