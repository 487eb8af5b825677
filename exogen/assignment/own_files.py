"""Tables that exogen writes again each time, and that a teacher may have typed in meanwhile."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path

from exogen.files import read_bytes, write_atomic

_REMEMBERED = 50  # versions of each file: a sync tool may put an old one back


class OwnFiles:
    """private/written.json: the digests of what exogen has written, by the name of the file."""

    def __init__(self, private: Path) -> None:
        self._record = private / "written.json"
        self._digests: dict[str, list[str]] = {}
        with suppress(OSError, ValueError, TypeError, LookupError):
            self._digests = {
                name: list(own) for name, own in dict(json.loads(self._record.read_bytes())["files"]).items()
            }

    def knows(self, file: Path) -> bool:
        return file.name in self._digests

    def foreign_content(self, file: Path) -> bytes | None:
        """The content of a file that exists, and is not as exogen wrote it."""
        data = read_bytes(file) if file.is_file() else None
        return None if data is None or content_digest(data) in self._digests.get(file.name, ()) else data

    def is_latest(self, file: Path, data: bytes) -> bool:
        return self._digests.get(file.name, [])[-1:] == [content_digest(data)]

    def remember(self, contents: dict[Path, bytes]) -> None:
        for file, data in contents.items():
            others = [digest for digest in self._digests.get(file.name, []) if digest != content_digest(data)]
            self._digests[file.name] = [*others, content_digest(data)][-_REMEMBERED:]
        write_atomic(self._record, json.dumps({"format": 1, "files": self._digests}))


def keep_copy(file: Path, data: bytes, stem: str = "") -> Path:
    """Keep that content of a file that is about to be replaced: in kept/, or beside it under another `stem`."""
    name = f"{stem or file.stem}-{content_digest(data)[:8]}{file.suffix}"
    copy = file.with_name(name) if stem else file.parent / "kept" / name
    write_atomic(copy, data, durable=True)
    return copy


def content_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]
