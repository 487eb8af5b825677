"""Reading a zip in memory, without trusting what it says of itself."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from datetime import datetime
from typing import IO

from exogen.assignment.limits import Limits
from exogen.messages import Explained

MEGABYTE = 2**20
_DIRECTORY_ENTRY = b"PK\x01\x02"
# Far more than a real entry's name and attributes take.
_ENTRY_BYTES = 2048
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# What zipfile raises on damaged input. A bad offset makes the seek fail.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError, OverflowError)


@dataclass
class Budget:
    """What one zip may still take, together with the zips inside it."""

    limits: Limits
    members: int = 0
    unpacked: int = 0

    def too_many(self) -> Explained:
        return Explained("submissions.zip_members", {"limit": self.limits.zip_members})

    def check_size(self, size: int) -> None:
        if self.unpacked + size > self.limits.zip_unpacked_mb * MEGABYTE:
            raise Explained("submissions.zip_unpacked", {"limit": f"{self.limits.zip_unpacked_mb:g}"})


class _Guard(io.RawIOBase):
    """Refuses a huge directory before zipfile, which ignores the declared count, builds all its entries."""

    def __init__(self, stream: IO[bytes], budget: Budget) -> None:
        self._stream, self._budget = stream, budget
        self.listing = True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0) -> int:
        return self._stream.seek(offset, whence)

    def tell(self) -> int:
        return self._stream.tell()

    def read(self, size: int | None = -1) -> bytes:
        size = -1 if size is None else size
        if not self.listing:
            return self._stream.read(size)
        limit = self._budget.limits.zip_members
        most = limit * _ENTRY_BYTES + MEGABYTE
        data = self._stream.read(min(size, most))
        if len(data) == most or (data.startswith(_DIRECTORY_ENTRY) and data.count(_DIRECTORY_ENTRY) > limit):
            raise self._budget.too_many()
        return data


@dataclass(frozen=True)
class Member:
    parts: tuple[str, ...]
    info: zipfile.ZipInfo

    @property
    def modified(self) -> datetime | None:
        try:
            # 1980 is the format's zero: the tool did not know the time.
            return datetime(*self.info.date_time) if self.info.date_time[0] > 1980 else None
        except ValueError:
            return None


class Archive:
    """A zip's files, sorted by name. Their names are only ever labels: nothing is written to disk."""

    def __init__(self, stream: IO[bytes], budget: Budget) -> None:
        self.budget = budget
        guard = _Guard(stream, budget)
        try:
            self._zip = zipfile.ZipFile(guard)
        except _DAMAGE as error:
            raise Explained("submissions.zip_corrupt") from error
        guard.listing = False
        infos = self._zip.infolist()
        if budget.members + len(infos) > budget.limits.zip_members:
            raise budget.too_many()
        budget.check_size(sum(info.file_size for info in infos))
        budget.members += len(infos)
        files = (info for info in infos if not info.orig_filename.endswith(("/", "\\")))
        self.members = sorted((Member(_parts(info), info) for info in files), key=lambda member: member.parts)
        if not self.members:
            raise Explained("submissions.zip_empty")

    def read(self, member: Member) -> bytes:
        """The content, whose declared size the caller has checked. A member that lies fails its checksum."""
        info = member.info
        if info.flag_bits & _ENCRYPTED:
            raise Explained("submissions.zip_encrypted")
        # zipfile puts no bound on what the other methods unpack in one step.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Explained("submissions.zip_method")
        self.budget.check_size(info.file_size)
        self.budget.unpacked += info.file_size
        try:
            with self._zip.open(info) as stream:
                return stream.read(info.file_size + 1)
        except _DAMAGE as error:
            raise Explained("submissions.zip_member_corrupt") from error


def _parts(info: zipfile.ZipInfo) -> tuple[str, ...]:
    name = info.orig_filename
    if not info.flag_bits & _UTF8_NAME and not name.isascii():
        raw = name.encode("cp437")
        try:
            # macOS writes UTF-8 without saying so.
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            # A French Windows writes this superset of cp437's letters.
            name = raw.decode("cp850")
    return tuple(part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")) or ("?",)
