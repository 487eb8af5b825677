"""Which paths confined code may use."""

import site
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from .landlock import READ_DIR, READ_FILE, WORK, WRITE_FILE
from .protocol import Setup

_SYSTEM = (
    "/lib",
    "/lib64",
    "/usr/lib",
    "/usr/lib64",
    "/usr/local/lib",
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "/usr/share/zoneinfo",
    "/etc/ld.so.cache",
    "/dev/urandom",
)


def grants(setup: Setup) -> Iterator[tuple[Path, int]]:
    """Each path that is allowed, with its Landlock rights."""
    hidden = [Path(path) for path in setup["hidden"]]
    # The project holds model solutions. Its file names may show, so that site-packages can still be listed.
    unreadable = hidden + [Path(path) for path in setup["project"]]
    for root in _libraries(setup):
        yield from ((path, READ_FILE) for path in _around(root, unreadable))
        yield from ((path, READ_DIR) for path in _around(root, hidden))
    yield Path("/dev/null"), READ_FILE | WRITE_FILE
    yield Path(setup["scratch"]), WORK


def _libraries(setup: Setup) -> set[Path]:
    """Not sys.path, which may hold a checkout, nor sys.prefix, which may be the teacher's own folder."""
    python = [sysconfig.get_path("stdlib"), *site.getsitepackages(), f"{sys.base_prefix}/{sys.platlibdir}"]
    return {Path(path).resolve() for path in (*_SYSTEM, *python, *setup["libraries"])}


def _around(root: Path, holes: list[Path]) -> Iterator[Path]:
    """Paths that cover `root` but for its holes: Landlock can grant a tree, not take a branch back."""
    inside = [hole for hole in holes if hole.is_relative_to(root)]
    if not inside:
        yield root
    elif root not in inside and root.is_dir():
        for child in root.iterdir():
            yield from _around(child, inside)
