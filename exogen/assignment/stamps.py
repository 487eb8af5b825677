"""Which files are up to date, so that a command redoes only what has changed."""

import hashlib
import json
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import TEMPLATES


class Stamps:
    """For each file of a folder, a digest of all that it was made from."""

    def __init__(self, record: Path, folder: Path) -> None:
        self.record, self.folder = record, folder
        self._stamps: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self._stamps = dict(json.loads(record.read_bytes()))

    def stale(self, wanted: Mapping[str, str]) -> set[str]:
        """The files to make again. They are struck off at once, in case this run is killed."""
        stale = {
            name
            for name, stamp in wanted.items()
            if self._stamps.get(name) != stamp or not (self.folder / name).exists()
        }
        if not stale.isdisjoint(self._stamps):
            self._stamps = {name: stamp for name, stamp in self._stamps.items() if name not in stale}
            self.save()
        return stale

    def done(self, name: str, stamp: str) -> None:
        self._stamps[name] = stamp

    def discard(self, names: set[str]) -> None:
        """A document that is out of date and not made again must not be handed out."""
        for name in names:
            try:
                (self.folder / name).unlink(missing_ok=True)
            except OSError as error:
                raise ExogenError.at(self.folder / name, "files.outdated") from error

    def save(self) -> None:
        write_atomic(self.record, json.dumps(self._stamps))


@contextmanager
def stamps(cache: Path, folder: Path) -> Iterator[Stamps]:
    record = Stamps(cache / f"{folder.name}.json", folder)
    try:
        yield record
    finally:
        # Without its record a file is only made again, so a full disk here must not hide the real error.
        with suppress(ExogenError):
            record.save()


@cache
def engine_digest() -> str:
    """So that an upgrade of exogen marks and prints everything afresh."""
    package, whole = Path(__file__).parent.parent, hashlib.sha256()
    for top, suffix in ((package, ".py"), (package.parent / "grader", ""), (TEMPLATES, "")):
        for parent, folders, names in os.walk(top):
            folders[:] = sorted(name for name in folders if name != "__pycache__")
            for name in sorted(name for name in names if name.endswith(suffix)):
                whole.update(Path(parent, name).read_bytes())
    return whole.hexdigest()
