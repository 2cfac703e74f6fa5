"""hydrorisk example"""

import argparse

from ..study import files
from .output import show, show_or_write


def execute(options: argparse.Namespace) -> None:
    if options.name:
        show_or_write(files.example_text(options.name), options.output)
    elif options.output:
        raise ValueError(f"-o needs the example's name: {', '.join(files.example_names())}.")
    else:
        show("\n".join(files.example_names()))
