"""Numbers as people write and read them."""

import functools
import math
import re
from collections.abc import Iterable

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_RAISE = str.maketrans("0123456789-", _SUPERSCRIPTS)
_LOWER = str.maketrans(_SUPERSCRIPTS + "−", "0123456789--")
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+(?!\d)") for mark in ",. "}
_LONGEST_NUMBER = 60
BLANK = "–"


class AmbiguousNumberError(ValueError):
    """A comma that may set off either thousands or decimals."""


def parse_number(text: str, decimal: str | None = None) -> float:
    """Read 1e-4, 0,0001, 0.01 %, 1/10000, 1 in 10,000 or 1 × 10⁻⁴. `decimal` settles a case such as 1,234."""
    if len(text) > _LONGEST_NUMBER:
        raise ValueError(f'"{text[:20]}…" is too long to be a number')
    body = " ".join(text.split())
    body = re.sub(rf"\s*[×x·*]\s*10(?:\^|(?=[{_SUPERSCRIPTS}]))", "e", body).translate(_LOWER)
    if body.endswith("%"):
        # Dividing by 100 would turn 0.07 % into 0.0007000000000000001.
        return float(f"{_plain_number(body[:-1].strip(), decimal, text) / 100:.15g}")
    if ratio := re.fullmatch(r"(.+?) ?(?:/|in) ?(.+)", body):
        thousands = _GROUPED[","].fullmatch(ratio[2])
        denominator = _plain_number(ratio[2], decimal or ("." if thousands else None), text)
        if denominator == 0:
            raise ValueError(f'"{text}" divides by zero')
        return _plain_number(ratio[1], decimal, text) / denominator
    return _plain_number(body, decimal, text)


def _plain_number(body: str, decimal: str | None, text: str) -> float:
    if decimal is None:
        if body.count(",") == 1 and _GROUPED[","].fullmatch(body):
            raise AmbiguousNumberError(f'"{text}" may mean {body.replace(",", "")} or {body.replace(",", ".")}')
        comma_is_last = body.count(",") == 1 and body.rfind(",") > body.rfind(".")
        decimal = "," if comma_is_last else "."
    for mark in (" ", "." if decimal == "," else ","):
        if whole := _GROUPED[mark].match(body):
            body = whole[0].replace(mark, "") + body[whole.end() :]
    if decimal == "," and "." not in body:
        body = body.replace(",", ".")
    if not _PLAIN.fullmatch(body) or not math.isfinite(float(body)):
        raise ValueError(f'"{text}" is not a number')
    return float(body)


def power_of_ten(exponent: int) -> str:
    return "1" if exponent == 0 else "10" + str(exponent).translate(_RAISE)


def scientific(value: float, digits: int = 3) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa} × {power_of_ten(int(exponent))}".replace("-", "−")


def number(value: float, digits: int = 4) -> str:
    """A quantity to a few significant digits, with every digit before the point kept."""
    if math.isnan(value):
        return BLANK
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e10:
        return scientific(value, min(digits, 3))
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    written = f"{value:,.{decimals}f}"
    return (written.rstrip("0").rstrip(".") if decimals else written).replace("-", "−")


def probability(value: float, digits: int = 3) -> str:
    if not 0 < value < 0.1:
        return number(value, 6 if 0.999 < value < 1 else digits)
    return scientific(value, digits)


def return_period(value: float) -> str:
    """The N of "1 in N", to two significant digits."""
    return number(float(f"{1 / value:.2g}"), 2) if value > 0 else BLANK


def one_in(value: float) -> str:
    if not 0 < value < 0.5:
        return ""
    if value < 1e-9:
        return " (less than 1 in a billion)"
    return f" (1 in {return_period(value * 1e6)} million)" if value <= 1e-7 else f" (1 in {return_period(value)})"


def annual(value: float) -> str:
    """Such as 1.20 × 10⁻⁴ a year (1 in 8,300)."""
    return f"{probability(value)} a year{one_in(value)}"


def percent(share: float) -> str:
    return "< 0.01 %" if 0 < share < 1e-4 else f"{number(100 * share, 3)}\u00a0%"


def exact(value: float) -> str:
    """The shortest text that reads back as the very same number."""
    if value != 0 and abs(value) < 1e-3:
        return next(text.replace("e-0", "e-") for digits in range(17) if float(text := f"{value:.{digits}e}") == value)
    return repr(float(value)).removesuffix(".0")


@functools.lru_cache(4096)
def exact_typeset(value: float) -> str:
    mantissa, _, exponent = exact(value).partition("e")
    return f"{mantissa} × {power_of_ten(int(exponent))}" if exponent else mantissa


def listing(names: Iterable[str], most: int = 5) -> str:
    """Such as "A, B and C", or "A, B and 7 more"."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
