"""The one error that a teacher is meant to see."""

from pathlib import Path
from typing import Self

from exogen.notices import cause_and_remedy


class ExogenError(Exception):
    """Bad input, told as the file, the cause and the remedy."""

    def __init__(self, file: Path | str | None, cause: str, remedy: str, line: int | None = None) -> None:
        super().__init__(file, cause, remedy, line)
        self.file, self.cause, self.remedy, self.line = file, cause, remedy, line

    @classmethod
    def at(cls, file: Path | str | None, key: str, /, line: int | None = None, **values: object) -> Self:
        """The error that templates/notices words under this key."""
        return cls(file, *cause_and_remedy(key, **values), line)

    def __str__(self) -> str:
        where = "" if self.file is None else f"{self.file}, line {self.line}: " if self.line else f"{self.file}: "
        return f"{where}{self.cause.rstrip('.')}. {self.remedy}"


def quoted(path: Path) -> str:
    """A path as it must be typed in a terminal."""
    return str(path) if all(sign.isalnum() or sign in "-_./\\:" for sign in str(path)) else f'"{path}"'
