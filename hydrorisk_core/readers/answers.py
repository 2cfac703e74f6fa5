"""The questions that a file can leave open, and the user's answers to them.

A question is one of `decimal`, `sheet`, `hidden`, `site`, `clock`, `dates` and `year-start`, or `column:FIELD` or
`unit:FIELD`.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

Answers = Mapping[str, str]
NO_COLUMN = "none"


class Ambiguous(ValueError):
    """The file can be read in several ways. Read it again with one of `choices` as the answer to `question`."""

    def __init__(self, message: str, question: str, choices: Sequence[str]) -> None:
        super().__init__(message)
        self.question, self.choices = question, tuple(choices)


def answer(answers: Answers, question: str, choices: Sequence[str], doubt: str) -> str:
    given = answers.get(question)
    for choice in choices:
        if given is not None and choice.casefold() == given.strip().casefold():
            return choice
    raise Ambiguous(doubt if given is None else f'{doubt} "{given}" is not among the choices.', question, choices)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name before any error."""
    try:
        yield
    except Ambiguous as error:
        raise Ambiguous(f"{name}: {error}", error.question, error.choices) from None
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
