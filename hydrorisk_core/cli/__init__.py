"""The hydrorisk command."""

import argparse
import datetime
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .. import __version__
from . import questions

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows would otherwise refuse 10⁻⁴ and Ukrainian names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices are small, so further threads would only spin, and hold up the other users of a server.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    options = _parser().parse_args(list(sys.argv[1:] if arguments is None else arguments) or ["serve"])
    status = _execute(options)
    if arguments is None:
        _leave_any_work_aside(status)
    return status


def _leave_any_work_aside(status: int) -> None:
    """The command ends within its time limit, and does not wait for a solution that it has given up."""
    budget = sys.modules.get("hydrorisk_core.methods.fault_tree.budget")
    if budget and budget.work_aside():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)


def _execute(options: argparse.Namespace) -> int:
    try:
        # Each command imports only what it needs, which spares the quick ones a second of waiting.
        return importlib.import_module(f"{__name__}.{options.command}").execute(options) or 0
    except ValueError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130


def date(written: str) -> datetime.date:
    """argparse names this function when it refuses a value."""
    return datetime.date.fromisoformat(written)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hydrorisk", description="Probabilistic safety assessment of dams. With no command, opens the dashboard."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, told: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=told, description=told, allow_abbrev=False)
        added.set_defaults(command=name.replace("-", "_"))
        return added

    serve = command("serve", "open the dashboard")
    serve.add_argument("study", nargs="?", metavar="STUDY", type=Path)
    serve.add_argument("--port", type=int, metavar="N")
    serve.add_argument("--address", default="127.0.0.1", help="where to listen (default: %(default)s)")
    serve.add_argument("--shared", action="store_true", help="let no visitor save to STUDY")
    serve.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="a name that visitors reach it by"
    )
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")

    example = command("example", "list the examples, or print one as TOML")
    example.add_argument("name", nargs="?", metavar="NAME")
    example.add_argument("-o", "--output", metavar="OUT", type=Path, help="write it to this file")

    table = command("import", "print a study with one of its tables, or its fault tree, read from a file")
    table.set_defaults(command="import_table")
    table.add_argument("study", metavar="STUDY", type=Path)
    table.add_argument("path", metavar="PATH", help="such as dams.upper.reservoir.storage")
    table.add_argument("files", metavar="FILE", type=Path, nargs="+")
    table.add_argument("-o", "--output", metavar="OUT", type=Path, help="write the study to this file")
    table.add_argument("--top", metavar="GATE", help="a fault tree's top gate, if it has several")
    questions.add_flags(table)

    run = command("run", "assess a study")
    run.add_argument("study", metavar="STUDY", type=Path)
    run.add_argument(
        "--set", action="append", default=[], metavar="PATH=VALUE", help="override an input; an empty value removes it"
    )
    run.add_argument(
        "--scenario", action="append", default=[], metavar="NAME", help="apply a saved scenario first; may be repeated"
    )
    run.add_argument("--check", action="store_true", help="exit with status 1 unless every dam is within its limit")
    run.add_argument("--json", action="store_true", help="print every figure and table as JSON")

    floods = command("floods", "fit a flood-frequency curve to annual peaks")
    floods.add_argument("file", metavar="FILE", type=Path, help="annual peaks or daily flows")
    floods.add_argument(
        "--distribution",
        choices=("kritsky-menkel", "log-pearson3", "gev", "gumbel", "bulletin-17c"),
        default="kritsky-menkel",
    )
    floods.add_argument("--aep", action="append", default=[], help="annual exceedance probability; may be repeated")
    floods.add_argument("--skew-ratio", type=float, metavar="RATIO", help="a regional Cs/Cv, for kritsky-menkel")
    floods.add_argument(
        "--historic",
        action="append",
        default=[],
        metavar="YEAR:FLOW[:HIGHEST]",
        help="a historic flood; may be repeated",
    )
    floods.add_argument(
        "--threshold",
        action="append",
        default=[],
        metavar="FIRST:LAST:FLOW",
        help="in these years, no flood above this flow went unlisted; may be repeated",
    )
    floods.add_argument("--low-threshold", metavar="FLOW", help="low floods lie below it, in place of the test")
    floods.add_argument("--regional-skew", type=float, metavar="SKEW", help="of the logarithms, for bulletin-17c")
    floods.add_argument("--regional-skew-error", metavar="ERROR", help="its standard error")
    floods.add_argument(
        "--class", dest="consequence_class", choices=("I", "II", "III", "IV"), help="add its design and check floods"
    )
    floods.add_argument("--guarantee-correction", metavar="SHARE", help="raise the check flood by up to 0.2")
    floods.add_argument("--json", action="store_true")
    questions.add_flags(floods)

    tree = command("fault-tree", "solve an Open-PSA fault tree exactly")
    tree.add_argument("files", metavar="FILE", type=Path, nargs="+", help="one model, which may lie in several files")
    tree.add_argument("--top", metavar="GATE", help="the top gate, if the file has several")
    tree.add_argument("--mission-time", type=float, default=8760.0, metavar="HOURS", help="default: %(default)s")
    tree.add_argument(
        "--cut-sets",
        type=int,
        nargs="?",
        const=10,
        metavar="N",
        help="count the minimal cut sets, and list the likeliest N",
    )
    tree.add_argument("--json", action="store_true")

    report = command("report", "write a report")
    report.add_argument("study", metavar="STUDY", type=Path)
    report.add_argument(
        "-o", "--output", required=True, metavar="OUT", type=Path, help="ends in .pdf, .docx, .xlsx, .html or .zip"
    )
    report.add_argument("--paper", choices=("a4", "letter"), default="a4", type=str.lower)
    report.add_argument("--chapters", metavar="A,B", help="the kinds of chapter to include (default: all)")
    report.add_argument("--scenarios", metavar="A,B", help="the scenarios to compare (default: all)")
    report.add_argument("--brief", action="store_true", help="write the brief alone")
    report.add_argument("--compare", metavar="EARLIER", type=Path, help="add the changes since this earlier study")
    report.add_argument("--template", metavar="FILE", type=Path, help="for Word: your firm's .docx or .dotx")
    report.add_argument("--date", metavar="YYYY-MM-DD", type=date, help="default: today")

    compare = command("compare", "say what has changed since an earlier study, and which change did most")
    compare.add_argument("earlier", metavar="EARLIER", type=Path)
    compare.add_argument("later", metavar="LATER", type=Path)
    compare.add_argument("--json", action="store_true")
    return parser
