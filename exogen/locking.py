"""One run at a time in an assignment. The system frees the lock of a run that is killed."""

import errno
import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from exogen.errors import ExogenError
from exogen.files import sweep, unwritable

LOCK_SECONDS = 5.0
_NO_FLOCK = (errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    path = folder / "private" / "lock"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        on_the_drive = _can_lock(path)
    except OSError as error:
        raise unwritable(path, error) from error
    with _drive_lock(folder, path) if on_the_drive else _computer_lock(folder):
        sweep(folder)
        yield


def _can_lock(path: Path) -> bool:
    """Asked first: on a drive that cannot, filelock would go by whether the file exists, and a leftover never goes."""
    if sys.platform != "win32":
        import fcntl

        with path.open("a+b") as file:
            try:
                fcntl.flock(file.fileno(), fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                return error.errno not in _NO_FLOCK
    return True


@contextmanager
def _drive_lock(folder: Path, path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    try:
        lock.acquire(timeout=LOCK_SECONDS)
    except Timeout as error:
        raise ExogenError.at(folder, "files.busy") from error
    except OSError as error:
        raise unwritable(path, error) from error
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _computer_lock(folder: Path) -> Iterator[None]:
    """Keeps out the other runs of this user on this computer. SQLite locks without flock, and between threads too."""
    import sqlite3

    name = hashlib.sha256(os.fsencode(folder.resolve()) + os.fsencode(Path.home())).hexdigest()[:16]
    try:
        connection = sqlite3.connect(Path(tempfile.gettempdir(), f"exogen-{name}.lock"), timeout=LOCK_SECONDS)
    except sqlite3.Error as error:
        raise ExogenError.at(folder, "files.cannot-lock") from error
    with closing(connection):
        try:
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            busy = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            raise ExogenError.at(folder, "files.busy" if busy else "files.cannot-lock") from error
        yield
