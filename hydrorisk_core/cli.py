"""The hydrorisk command."""

import argparse
import io
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import __version__
from .locations import DASHBOARD, SERVED_STUDY
from .study import files
from .study.model import Study
from .study.origins import edit
from .study.paths import locate

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows would otherwise refuse 10⁻⁴ and Ukrainian names.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    options = _parser().parse_args(list(sys.argv[1:] if arguments is None else arguments) or ["serve"])
    try:
        return options.command(options) or 0
    except ValueError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hydrorisk", description="Probabilistic safety assessment of dams. With no command, opens the dashboard."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, action: Any, told: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=told, description=told, allow_abbrev=False)
        added.set_defaults(command=action)
        return added

    serve = command("serve", _serve, "open the dashboard")
    serve.add_argument("study", nargs="?", metavar="STUDY", type=Path)
    serve.add_argument("--port", type=int, metavar="N")
    serve.add_argument("--address", default="127.0.0.1", help="where to listen (default: %(default)s)")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")

    command("example", _example, "list the examples, or print one as TOML").add_argument(
        "name", nargs="?", metavar="NAME"
    )

    run = command("run", _run, "assess a study")
    run.add_argument("study", metavar="STUDY", type=Path)
    run.add_argument(
        "--set", action="append", default=[], metavar="PATH=VALUE", help="override an input; an empty value removes it"
    )
    run.add_argument("--json", action="store_true", help="print every figure and table as JSON")
    return parser


def _serve(options: argparse.Namespace) -> int:
    environment = dict(os.environ)
    if options.study:
        files.load(options.study)
        environment[SERVED_STUDY] = str(options.study.resolve())
    if options.port is not None and not 0 < options.port < 65536:
        raise ValueError(f"--port is {options.port}, but must lie between 1 and 65535.")
    flags = [f"--server.address={options.address}"]
    flags += [f"--server.port={options.port}"] * (options.port is not None) + [
        "--server.headless=true"
    ] * options.no_browser
    command = [sys.executable, "-m", "streamlit", "run", str(DASHBOARD / "app.py"), *flags]
    if os.name == "posix":
        # Taking over the process lets a signal that is sent to it reach the server.
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)


def _example(options: argparse.Namespace) -> None:
    print(files.example_text(options.name).rstrip() if options.name else "\n".join(files.example_names()))


def _overridden(study: Study, settings: list[str]) -> Study:
    values: dict[str, Any] = {}
    for setting in settings:
        path, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not path:
            raise ValueError(f'--set "{setting}" must have the form PATH=VALUE.')
        locate(study, path)
        values[path] = value or None
    return edit(study, values)


def _run(options: argparse.Namespace) -> None:
    # The analyses take a second to import, which the other commands need not wait for.
    from .analyses.catalogue import analyse, subjects
    from .exports.text import result_data, result_text

    study = _overridden(files.load(options.study), options.set)
    results = {subject.key: analyse(study, subject) for subject in subjects(study)}
    if options.json:
        data = {key: result_data(result) for key, result in results.items()}
        print(json.dumps({"title": study.title, "results": data}, indent=1, ensure_ascii=False, allow_nan=False))
    else:
        print(
            "\n\n".join([study.title, *(map(result_text, results.values()) if results else ["The study has no dams."])])
        )
