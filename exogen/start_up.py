"""What makes a process start quickly."""

import atexit
import gc
import os
from pathlib import Path


def tune_process() -> None:
    """For the processes that are exogen's own: a script that imports it keeps its settings."""
    # One thread is quicker on arrays and documents this small, and leaves the other cores to the workers.
    for library in ("OPENBLAS", "OMP", "MKL", "RAYON"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")
    # SymPy and the like are half a million objects that never die. Python would look them over again and again while
    # they load, and once more on leaving.
    gc.set_threshold(30_000)
    atexit.register(gc.freeze)


def user_cache(name: str) -> Path | None:
    """A lasting folder for what a library is slow to prepare, if this user can write one."""
    try:
        caches = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        folder = Path(caches, "exogen", name).absolute()
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None
