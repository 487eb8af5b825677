"""The script that starts a runner process. It loads this folder as a package apart from the project."""

import importlib
import json
import os
import sys
import types
from pathlib import Path


def main(mode: str, setup_file: str) -> None:
    setup = json.loads(Path(setup_file).read_bytes())
    sys.argv = [""]
    sys.path += [path for path in setup["libraries"] if path not in sys.path]
    package = sys.modules["_runner"] = types.ModuleType("_runner")
    package.__path__ = [str(Path(__file__).parent)]
    if mode == "serve":
        importlib.import_module("_runner.server").serve(setup)
    else:
        # Set the pipes aside before a library can print into them.
        orders, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)
        importlib.import_module("_runner.server").run_once(setup, orders, reports)


if __name__ == "__main__":
    main(*sys.argv[1:])
