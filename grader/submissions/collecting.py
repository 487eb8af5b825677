"""Walking the files, folders and zips given to `grade`. Every file comes out, read or refused."""

import io
import os
import stat
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from exogen.assignment.limits import Limits
from exogen.errors import ExogenError
from exogen.messages import Explained
from grader.submissions.archives import MEGABYTE, Archive, Budget
from grader.submissions.file_types import clutter, extension, is_zip, kind_of
from grader.submissions.models import Refused, Sender, Submission
from grader.submissions.notebooks import read_notebook
from grader.submissions.paper import read_paper
from grader.submissions.platforms import (
    CAPYTALE_REPORT,
    CapytaleExport,
    bare_name,
    canvas_sender,
    is_online_text,
    moodle_sender,
    squashed,
)
from grader.submissions.scripts import read_markdown, read_script
from grader.submissions.web_files import read_web_file

Items = Iterator[Submission | Refused]
_LARGEST_REPORT = 5 * MEGABYTE
_READERS = {"notebook": read_notebook, "script": read_script, "markdown": read_markdown, "web": read_web_file}


@dataclass(frozen=True)
class _Place:
    """Where a file or a folder lies, and what that says of who sent it."""

    parts: tuple[str, ...] = ()
    # The folder that holds the argument, which may bear Moodle's name for the sender.
    above: str = ""
    # From the outermost name that Canvas or Capytale made.
    named: Sender | None = None
    # Set on a folder that is a Capytale export.
    export: CapytaleExport | None = None
    in_export: bool = False
    # Whether the export's report vouches that this is a student's work.
    listed: bool = False

    @property
    def file(self) -> str:
        return "/".join(self.parts)

    @property
    def sender(self) -> Sender | None:
        return moodle_sender((self.above, *self.parts)) or self.named

    def inside(self, name: str, *, is_file: bool) -> "_Place":
        name = _label(name)
        parts = (*self.parts, name)
        if self.export and not self.listed:
            named = self.export.sender(name)
            return _Place(parts, self.above, named, in_export=True, listed=self.export.lists(name))
        named = self.named or (canvas_sender(name) if is_file else None)
        return _Place(parts, self.above, named, None, self.in_export, self.listed)

    def refuse(self, why: Explained, *, harmless: bool = False) -> Refused:
        return Refused(self.file, why, self.sender, harmless)


def collect(paths: Sequence[Path], limits: Limits) -> Items:
    """The submissions in notebooks, tables, folders and zips: in the order given, then by name."""
    for path in paths:
        if not os.path.lexists(path):
            raise ExogenError.at(path, "submissions.no-such-file")
    return _Collector(limits).arguments(paths)


class _Collector:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._largest = int(limits.notebook_mb * MEGABYTE)
        self._visited: set[str] = set()
        self._exports: dict[Path, CapytaleExport | None] = {}

    def arguments(self, paths: Sequence[Path]) -> Items:
        for given in paths:
            # Not `resolve`: a link keeps its own name.
            path = Path(os.path.abspath(given))  # noqa: PTH100
            top = _Place(above=_label(path.parent.name))
            if _is_folder(path):
                yield from self._tree(path, top.inside(path.name, is_file=False))
            else:
                # The shell may have listed an export's files one by one.
                top = replace(top, export=self._export_on_disk(path.parent) if _is_notebook(path) else None)
                yield from self._on_disk(path, top.inside(path.name, is_file=True), direct=True)

    def _tree(self, root: Path, top: _Place) -> Items:
        pending = [(root, top, True)]
        while pending:
            path, place, is_folder = pending.pop()
            if not is_folder:
                yield from self._on_disk(path, place, direct=False)
                continue
            if (real := os.path.realpath(path)) in self._visited:
                yield place.refuse(Explained("submissions.visited"), harmless=True)
                continue
            self._visited.add(real)
            try:
                children = sorted(path.iterdir(), key=lambda child: (_label(child.name), child.name))
            except OSError:
                yield place.refuse(Explained("submissions.unreadable"))
                continue
            if not children and path == root:
                yield place.refuse(Explained("submissions.folder_empty"))
            place = replace(place, export=self._export_on_disk(path))
            for child in reversed(children):
                is_folder = _is_folder(child)
                pending.append((child, place.inside(child.name, is_file=not is_folder), is_folder))

    def _export_on_disk(self, folder: Path) -> CapytaleExport | None:
        if folder not in self._exports:
            self._exports[folder] = None
            with suppress(OSError):
                if (report := folder / CAPYTALE_REPORT).is_file():
                    with report.open("rb") as stream:
                        self._exports[folder] = CapytaleExport.read(stream.read(_LARGEST_REPORT), folder.name)
        return self._exports[folder]

    def _on_disk(self, path: Path, place: _Place, *, direct: bool) -> Items:
        if why := clutter(place.parts):
            yield place.refuse(why, harmless=True)
            return
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                # Opening a pipe would wait for ever.
                yield place.refuse(Explained("submissions.not_notebook"))
                return
            with path.open("rb") as stream:
                zipped = is_zip(path.name, stream.read(4))
                stream.seek(0)
                if zipped:
                    yield from self._zip(stream, place, Budget(self._limits), level=1)
                    return
                modified = None
                with suppress(OSError, ValueError, OverflowError):
                    modified = datetime.fromtimestamp(status.st_mtime)
                read = partial(stream.read, status.st_size)
                yield from self._file(read, status.st_size, place, modified, direct=direct)
        except OSError:
            yield place.refuse(Explained("submissions.unreadable"))

    def _zip(self, stream: IO[bytes], place: _Place, budget: Budget, level: int) -> Items:
        try:
            if level > self._limits.zip_levels:
                raise Explained("submissions.zip_levels", {"limit": self._limits.zip_levels})
            archive = Archive(stream, budget)
        except Explained as why:
            yield place.refuse(_light(why))
            return
        exports = _exports_in(archive, place.parts[-1])
        for member in archive.members:
            inner = place
            for depth, name in enumerate(member.parts):
                if exports and (export := exports.get(member.parts[:depth])):
                    inner = replace(inner, export=export)
                inner = inner.inside(name, is_file=depth == len(member.parts) - 1)
            if cause := clutter(inner.parts):
                yield inner.refuse(cause, harmless=True)
            else:
                read, size = partial(archive.read, member), member.info.file_size
                yield from self._file(read, size, inner, member.modified, budget=budget, level=level)

    def _file(
        self,
        read: Callable[[], bytes],
        size: int,
        place: _Place,
        modified: datetime | None,
        *,
        direct: bool = False,
        budget: Budget | None = None,
        level: int = 0,
    ) -> Items:
        name, sender = place.parts[-1], place.sender
        try:
            if size > self._largest:
                key = "submissions.zip_too_big" if extension(name) == "zip" else "submissions.too_big"
                raise Explained(key, {"limit": f"{self._limits.notebook_mb:g}"})
            data = read()
            kind = kind_of(name, data)
            if kind == "zip":
                yield from self._zip(io.BytesIO(data), place, budget or Budget(self._limits), level + 1)
                return
            if kind in _READERS:
                found: Sequence[Submission | Refused] = [_READERS[kind](data, place.file)]
            elif sender:
                # A table that a student hands in must not answer for the others.
                raise Explained("submissions.not_notebook")
            else:
                found = list(read_paper(data, place.file))
        except Explained as why:
            yield _failure(place, _light(why))
            return
        except MemoryError:
            yield place.refuse(Explained("submissions.memory"))
            return
        for item in found:
            if isinstance(item, Submission):
                if place.in_export and not place.listed and _is_untouched(item):
                    yield Refused(place.file, Explained("submissions.capytale_file"), harmless=True)
                    continue
                item.modified, item.direct, item.sender = item.modified or modified, direct, sender
            yield item


def _failure(place: _Place, why: Explained) -> Refused:
    """A file that could not be read needs no action if the platform put it there."""
    name = place.parts[-1].lower()
    if is_online_text((place.above, *place.parts)):
        return place.refuse(Explained("submissions.online_text"), harmless=True)
    own = place.listed and place.named and squashed(bare_name(name)) == squashed(place.named.name)
    if place.in_export and not own and ".ipynb" not in name and extension(name) != "zip":
        return Refused(place.file, Explained("submissions.capytale_file"), harmless=True)
    return place.refuse(why)


def _is_untouched(submission: Submission) -> bool:
    answers = (answer for answers in submission.answers.values() for answer in answers)
    answered = any(answer.text or answer.origin == "unrun" for answer in answers)
    return not (answered or submission.code or submission.garbled)


def _exports_in(archive: Archive, name: str) -> dict[tuple[str, ...], CapytaleExport]:
    exports = {}
    for member in archive.members:
        if member.parts[-1] == CAPYTALE_REPORT and member.info.file_size <= _LARGEST_REPORT:
            folder = member.parts[:-1]
            with suppress(Explained):
                if export := CapytaleExport.read(archive.read(member), folder[-1] if folder else name):
                    exports[folder] = export
    return exports


def _light(why: Explained) -> Explained:
    """The reason without its traceback, which would keep the file's content in memory."""
    return Explained(why.key, why.values)


def _label(name: str) -> str:
    """Composed, and printable even if the disk holds a name that is not UTF-8."""
    if name.isascii():
        return name
    try:
        name.encode("utf-8")
    except UnicodeEncodeError:
        name = os.fsencode(name).decode("cp1252", "replace")
    return unicodedata.normalize("NFC", name)


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path)  # noqa: PTH112 (Path.is_dir raises on a folder that may not be read)


def _is_notebook(path: Path) -> bool:
    return extension(path.name) == "ipynb"
