"""`grader` is a likely name for a teacher's own script, and Python looks in the script's folder first."""

import sys
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

from exogen.errors import ExogenError


def import_grader() -> None:
    """Import the package `grader` that lies beside exogen, whatever else has that name."""
    ours = Path(__file__).parent.parent / "grader" / "__init__.py"
    if (module := sys.modules.get("grader")) is not None:
        file = getattr(module, "__file__", None)
        if file is None or not Path(file).samefile(ours):
            raise ExogenError.at(file or "grader", "commands.grader-shadowed")
        return
    spec = spec_from_file_location("grader", ours)
    assert spec and spec.loader
    module = sys.modules["grader"] = module_from_spec(spec)
    spec.loader.exec_module(module)
