"""Bytes to text, however the file was saved; and writing a file so that a failure leaves the old one."""

import codecs
import os
import re
import shutil
import uuid
from pathlib import Path

from . import size_limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int = size_limits.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except OSError as error:
        raise ValueError(f"{path}: cannot be read. {error.strerror}.") from None
    if len(content) > most:
        raise ValueError(f"{path}: is larger than the limit for such a file, {most / 1e6:g} MB.")
    return content


def decode(content: bytes | str) -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a mark, or Windows-1251 or 1252; any line ends become newlines."""
    if isinstance(content, bytes):
        try:
            content = content.decode(_encoding(content))
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            raise ValueError(
                f"line {line} has a byte that is not text. Retype it, and save the file as UTF-8."
            ) from None
    if "\0" in content:
        raise ValueError("this is not a text file.")
    return re.sub(r"\r{1,3}\n|\r", "\n", content.lstrip("\ufeff").rstrip("\x1a"))


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > min(len(content), 2000) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # UTF-8 with a damaged byte is refused. Read as a code page, all its other letters would turn to nonsense.
        kept = content.decode("utf-8", "ignore")
        if len(kept) - len(kept.encode("ascii", "ignore")) > 2 * (len(content) - len(kept.encode())):
            return "utf-8"
        # Cyrillic words are runs of high bytes, while a Western accent sits between plain letters.
        runs = len(re.findall(rb"[\xc0-\xff\xb2\xb3\xaa\xba\xaf\xbf]{3}", content))
        runs += len(re.findall(rb"\xec3/[\xf1c]|, \xec(?![A-Za-z])", content))  # The units м3/с and м.
        accents = len(re.findall(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]", content))
        return "cp1251" if runs > accents else "cp1252"
    return "utf-8"


def write_atomically(path: Path, content: bytes) -> None:
    path = path.resolve()
    # Renaming over a file needs only the folder's leave, and the administrator's access is never refused.
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise ValueError(f"{path}: is read-only, so it was not written. Make it writable, or choose another name.")
    beside = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with beside.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, beside)
        beside.replace(path)
    except OSError as error:
        raise ValueError(f"{path}: cannot be written. {error.strerror}.") from None
    finally:
        beside.unlink(missing_ok=True)


def inert_cell(cell: object) -> object:
    """Text that a spreadsheet would take for a formula, with the apostrophe that stops it."""
    is_formula = isinstance(cell, str) and cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return f"'{cell}" if is_formula else cell
