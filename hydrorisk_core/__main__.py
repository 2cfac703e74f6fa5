import os
import sys

# Python puts the current folder first on the path, where a secrets.py would stand in for its own.
if sys.path[0] == os.getcwd():
    del sys.path[0]

from .cli import main

raise SystemExit(main())
