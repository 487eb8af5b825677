"""Telling that a command has nothing to redo, without loading the models: that alone takes over a second.

A command that leaves nothing open notes what a second call would say, beside a digest of the files that it read and
wrote. The note holds for as long as that digest is the same.
"""

import hashlib
import json
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from exogen.assignment.stamps import engine_digest
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.locking import locked
from exogen.notices import Notice

_LARGEST_READ = 20 * 2**20  # a larger file is known by its size and its date


class Settled:
    def __init__(self, folder: Path, command: str, options: object, made: Iterable[str]) -> None:
        """`made` are the folders of what the command can make again. Their files are known by size and date."""
        self._folder, self._options, self._made = folder, options, [folder / name for name in made]
        self._file = folder / "private" / "cache" / f"settled-{command}.json"
        # Now, as the teacher may edit them while the command is at work.
        self._edited = digest(folder / name for name in ("assignment.toml", "students.csv", "exercises"))

    def recall(self) -> dict[str, Any] | None:
        """What was noted, if it still holds."""
        try:
            note = json.loads(self._file.read_bytes(), object_hook=_as_notice)
            # Warnings name the folder as it was typed.
            if note["facts"]["warnings"] and note["folder"] != str(self._folder):
                return None
            with locked(self._folder):
                return dict(note["facts"]) if note["state"] == self.state() else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def sheets_without(self, folder: str) -> int:
        """About how many sheets have no file there yet."""
        sheets, made = (len(list((self._folder / name).glob("*"))) for name in ("private/sheets", folder))
        return sheets - made

    def state(self) -> str:
        """The folder must be locked."""
        private = sorted(path for path in (self._folder / "private").iterdir() if path.name not in ("cache", "lock"))
        kept, made = digest([*private, self._folder / "results"]), digest(self._made, read=False)
        return repr([self._options, engine_digest(), self._edited, kept, made])

    def note(self, state: str, warnings: list[str], **facts: object) -> None:
        facts["warnings"] = _as_json(warnings)
        with suppress(ExogenError):
            write_atomic(self._file, json.dumps({"state": state, "folder": str(self._folder), "facts": facts}))


def digest(paths: Iterable[Path], *, read: bool = True) -> str:
    """Of files, and of all that is in folders: their names, dates and contents."""
    whole = hashlib.sha256()
    try:
        for top in paths:
            for path, status in _files(str(top), set()):
                name = top.name + path.removeprefix(str(top))
                whole.update(repr([name, status and (status.st_size, status.st_mtime_ns)]).encode())
                if read and status and stat.S_ISREG(status.st_mode) and status.st_size <= _LARGEST_READ:
                    whole.update(Path(path).read_bytes())
    except (OSError, ValueError, RecursionError):
        return os.urandom(32).hex()  # what cannot be read is never known to be the same
    return whole.hexdigest()


def _files(path: str, seen: set[tuple[int, int]]) -> Iterator[tuple[str, os.stat_result | None]]:
    """A folder comes with no status, since its own date tells nothing more. What does not exist does not come."""
    if not os.path.lexists(path):
        return
    status = os.stat(path)  # noqa: PTH116 (a Path for each of 10,000 files would double the time)
    if not stat.S_ISDIR(status.st_mode):
        yield path, status
        return
    yield path, None
    if (status.st_dev, status.st_ino) in seen:
        raise ValueError("a folder that is linked to, or a drive that does not number its folders")
    seen.add((status.st_dev, status.st_ino))
    for name in sorted(os.listdir(path)):  # noqa: PTH208
        yield from _files(f"{path}{os.sep}{name}", seen)


def _as_json(value: object) -> object:
    if isinstance(value, Notice):
        return {"notice": value.key, "values": {name: _as_json(own) for name, own in value.values.items()}}
    if isinstance(value, list):
        return list(map(_as_json, value))
    return value if isinstance(value, int | float) else str(value)


def _as_notice(found: dict[str, Any]) -> object:
    return Notice(found["notice"], **found["values"]) if "notice" in found else found
