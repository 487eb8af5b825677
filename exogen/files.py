"""Reading what people save, and writing so that a crash or a full disk loses nothing."""

import codecs
import errno
import os
import re
import shutil
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from exogen.errors import ExogenError, system_reason

_TEMPORARY = re.compile(r"\.exogen-[0-9a-f]{16}\.tmp")
# On Windows an antivirus or the indexer holds a fresh file for an instant.
_RETRY_SECONDS = (0.05, 0.2, 0.5) if os.name == "nt" else ()

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)". The first wins a tie.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_SMALL = "a-zàáâãäåæçèéêëìíîïñòóôõöøùúûüÿœ"
_CAPITAL = "ÀÁÂÄÅÆÇÈÉÊËÍÎÏÑÓÔÖØÙÚÛÜŒ"
_SIGNS = "‘“”«»–—…€£§•"
# What Western text does not hold, and text read in the wrong code page does.
_ODD = re.compile(
    rf"[^\x00-\x7f{_SMALL}{_CAPITAL}{_SIGNS}ß’°±µ²³¹×·\xa0]"
    rf"|(?<=[{_SMALL}])[{_CAPITAL}]"
    rf"|(?<=[A-Za-z])[{_SIGNS}](?=[A-Za-z])"
    r"|(?<=[A-Za-z])[‘“•]"
)


def write_atomic(path: Path, data: bytes | str, *, durable: bool = False) -> None:
    """Replace the file in one step. `durable` also waits for the disk, for what cannot be made again."""
    with replacing(path, durable=durable) as temporary:
        temporary.write_bytes(data.encode("utf-8", "replace") if isinstance(data, str) else data)


@contextmanager
def replacing(path: Path, *, durable: bool = False) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` if the block ends well."""
    temporary = scratch_beside(path)
    try:
        if not path.parent.is_dir():
            path.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        if durable:
            with temporary.open("r+b") as stream:
                os.fsync(stream.fileno())
        _replace(temporary, path)
    except BaseException as error:
        with suppress(OSError):
            temporary.unlink()
        if isinstance(error, OSError):
            raise unwritable(path, error) from error
        raise
    if durable:
        _sync_folder(path.parent)


def scratch_beside(path: Path) -> Path:
    """A name that the next run clears away, should this one be killed."""
    return path.with_name(f".exogen-{os.urandom(8).hex()}.tmp")


def _replace(temporary: Path, path: Path) -> None:
    for pause in _RETRY_SECONDS:
        try:
            temporary.replace(path)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    temporary.replace(path)


def _sync_folder(folder: Path) -> None:
    # Windows and some network drives cannot do this.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def unwritable(path: Path, error: OSError) -> ExogenError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return ExogenError.at(path, "files.disk-full")
    if isinstance(error, PermissionError) or error.errno == errno.EBUSY:
        return ExogenError.at(path, "files.in-use")
    return ExogenError.at(path, "files.unwritable", error=system_reason(error))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError as error:
        raise ExogenError.at(path, "files.missing") from error
    except OSError as error:
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
            raise ExogenError.at(path, "files.folder") from error
        raise ExogenError.at(path, "files.unreadable", error=system_reason(error)) from error


def read_text(path: Path) -> str:
    return decode(read_bytes(path))


def decode(data: bytes) -> str:
    """The text in any encoding that Notepad or a spreadsheet saves, composed, with `\\n` for line ends."""
    text = _characters(data).replace("\ufeff", "").rstrip("\x1a\x00")
    return unicodedata.normalize("NFC", re.sub(r"\r\r\n|\r\n?", "\n", text))


def _characters(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # In UTF-16, every Latin letter, separator and line end has a zero byte, always on the same side.
    start = data.rstrip(b"\0")[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) * 20 > len(start):
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _legacy(data.removeprefix(codecs.BOM_UTF8))


def _legacy(data: bytes) -> str:
    """Text in a code page, or in UTF-8 with words or lines added in one."""
    valid = [_utf8(run) is not None for run in re.findall(rb"[\x80-\xff]+", data[:1_000_000])]
    mostly_utf8 = 2 * sum(valid) > len(valid)
    parts = re.split(rb"([\x80-\xff]+)", data) if mostly_utf8 else data.splitlines(keepends=True)
    pieces = [(part, _utf8(part)) for part in parts]
    sample = b"".join(part for part, text in pieces if text is None or part.isascii())[:1_000_000]
    encoding = min(_CODE_PAGES, key=lambda page: len(_ODD.findall(sample.decode(page, "replace"))))
    return "".join(part.decode(encoding, "replace") if text is None else text for part, text in pieces)


def _utf8(line: bytes) -> str | None:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return None


def is_clutter(name: str) -> bool:
    """Whether a system or an editor made the file for itself: macOS's attributes, an office lock, thumbnails."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini", "icon\r")


def remove_folder(folder: Path) -> None:
    """All of it or none of it, even if a file in it is held open or read-only."""
    aside = scratch_beside(folder)
    try:
        folder.rename(aside)
    except FileNotFoundError:
        return
    except OSError as error:
        raise unwritable(folder, error) from error
    shutil.rmtree(aside, ignore_errors=True)


def sweep(folder: Path) -> None:
    """Clear away what a killed run has left."""
    for parent, folders, names in os.walk(folder):
        for name in filter(_TEMPORARY.fullmatch, folders):
            shutil.rmtree(Path(parent, name), ignore_errors=True)
        for name in filter(_TEMPORARY.fullmatch, names):
            with suppress(OSError):
                Path(parent, name).unlink()
