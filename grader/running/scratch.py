"""The one folder that a student's code may write in."""

import itertools
import os
import stat
from pathlib import Path

MAX_BYTES = 64 * 2**20
MAX_FILE_BYTES = 32 * 2**20
MAX_ENTRIES = 1000
FULL = f"more than {MAX_BYTES // 2**20} MB or {MAX_ENTRIES} files written"


def is_overfull(folder: Path) -> bool:
    """Whether the folder is over its quota, or has been made impossible to measure."""
    size = entries = 0
    pending = [str(folder)]
    while pending:
        try:
            with os.scandir(pending.pop()) as listing:
                for entry in listing:
                    entries += 1
                    if entry.is_dir(follow_symlinks=False):
                        pending.append(entry.path)
                    else:
                        size += _size(entry)
                    if size > MAX_BYTES or entries > MAX_ENTRIES:
                        return True
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return True
    return False


def _size(entry: os.DirEntry[str]) -> int:
    try:
        return entry.stat(follow_symlinks=False).st_size
    except FileNotFoundError:
        return 0


def empty(folder: Path) -> None:
    """Remove all that the folder holds.

    Sub-folders are moved up instead of entered, since a student can nest them deeper than a path can name.
    """
    spare_names = (folder / f"moved-{number}" for number in itertools.count())
    while entries := list(folder.iterdir()):
        for entry in entries:
            if not _unlock_folder(entry):
                _unlink(entry)
                continue
            for inner in list(entry.iterdir()):
                _unlock_folder(inner)
                inner.rename(next(name for name in spare_names if not os.path.lexists(name)))
            entry.rmdir()


def _unlink(path: Path) -> None:
    try:
        path.unlink()
    except PermissionError:
        # Windows will not delete a read-only file. Through a link, chmod would change a file outside the folder.
        if path.is_symlink():
            raise
        path.chmod(0o600)
        path.unlink()


def _unlock_folder(path: Path) -> bool:
    """Make a real folder writable. False for a file, or a link to anything."""
    status = path.lstat()
    if not stat.S_ISDIR(status.st_mode) or getattr(status, "st_reparse_tag", False):
        return False
    path.chmod(0o700)
    return True
