"""hydrorisk example"""

import argparse

from ..study import files


def execute(options: argparse.Namespace) -> None:
    print(files.example_text(options.name).rstrip() if options.name else "\n".join(files.example_names()))
