"""The folder, command line and environment that a worker's processes start with."""

import contextlib
import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from exogen.start_up import user_cache

from . import scratch
from .protocol import Setup

_FIXED = {
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "MPLBACKEND": "agg",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
    "VECLIB_MAXIMUM_THREADS": "1",
    # Each further arena would take 64 MB of the memory limit.
    "MALLOC_ARENA_MAX": "1",
    # For unconfined code that starts pip by itself.
    "PIP_NO_INDEX": "1",
}
# Some Pythons cannot start without these.
_INHERITED = ("SYSTEMROOT", "PATH") if sys.platform == "win32" else ("LD_LIBRARY_PATH",)


class Workspace:
    """A private temporary folder, which holds the scratch folder."""

    def __init__(self, hidden: Sequence[Path]) -> None:
        self._root = Path(tempfile.mkdtemp(prefix="exogen-run-")).resolve()
        self._log, self._setup = self._root / "errors.log", self._root / "setup.json"
        self.scratch = self._root / "scratch"
        self.scratch.mkdir()
        (self._root / "ipython").mkdir()
        setup = Setup(
            scratch=str(self.scratch),
            libraries=[str(folder.parent) for folder in _folders("numpy", "matplotlib", "IPython")],
            hidden=[str(path) for path in hidden],
            project=[str(folder.resolve()) for folder in _folders("exogen", "grader")],
        )
        self._setup.write_text(json.dumps(setup), encoding="utf-8")

    def start(self, mode: str, stdin: int, stdout: int) -> subprocess.Popen[bytes]:
        """Start Python out of reach of the terminal, and with nothing of the teacher's on its path."""
        command = [
            sys.executable,
            "-P",
            "-s",
            str(Path(__file__).with_name("boot.py")),
            mode,
            str(self._setup),
        ]
        with self._log.open("wb") as log:
            return subprocess.Popen(
                command,
                stdin=stdin,
                stdout=stdout,
                stderr=log,
                cwd=self.scratch,
                env=self._environment(),
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    def _environment(self) -> dict[str, str]:
        return {
            **_FIXED,
            **{name: os.environ[name] for name in _INHERITED if name in os.environ},
            **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), str(self.scratch)),
            "IPYTHONDIR": str(self._root / "ipython"),
            "MPLCONFIGDIR": str(user_cache("matplotlib") or self._root / "matplotlib"),
        }

    def last_error(self) -> str:
        """The last line that a process wrote before any student's code ran in it."""
        with contextlib.suppress(OSError, IndexError):
            return self._log.read_text(encoding="utf-8", errors="replace").strip().splitlines()[-1]
        return ""

    def clear(self) -> bool:
        """Empty the scratch folder. False if something stays in it, as a file does on Windows while it is open."""
        try:
            scratch.empty(self.scratch)
        except OSError:
            return False
        return True

    def remove(self) -> None:
        self.clear()
        shutil.rmtree(self._root, ignore_errors=True)


def _folders(*packages: str) -> list[Path]:
    specs = filter(None, map(importlib.util.find_spec, packages))
    return [Path(folder).absolute() for spec in specs for folder in spec.submodule_search_locations or ()]
