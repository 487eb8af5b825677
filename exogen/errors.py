"""The one error that a teacher is meant to see."""

import errno
from pathlib import Path
from typing import Self

from exogen.notices import Notice, cause_and_remedy, said, wordings


class ExogenError(Exception):
    """Bad input, told as the file, the cause and the remedy."""

    def __init__(self, file: Path | str | None, cause: str, remedy: str, line: int | None = None) -> None:
        super().__init__(file, cause, remedy, line)
        self.file, self.cause, self.remedy, self.line = file, cause, remedy, line

    @classmethod
    def at(cls, file: Path | str | None, key: str, /, line: int | None = None, **values: object) -> Self:
        """The error that templates/notices words under this key."""
        return cls(file, *cause_and_remedy(key, **values), line)

    def in_language(self, lang: str) -> str:
        text = f"{said(self.cause, lang).rstrip('.')}. {said(self.remedy, lang)}"
        if self.file is None:
            return text
        return said(
            Notice("errors.at-line" if self.line else "errors.in-file", file=self.file, line=self.line, text=text), lang
        )

    def __str__(self) -> str:
        return self.in_language("en")


def explain(error: BaseException) -> Notice:
    """Whatever stopped a command, as the teacher is told it."""
    if isinstance(error, ExogenError):
        return Notice("errors.whole", error=error)
    if isinstance(error, OSError):
        key = "errors.system-file" if error.filename else "errors.system"
        return Notice(key, file=error.filename, reason=system_reason(error))
    return Notice("errors.internal", kind=type(error).__name__, error=str(error))


def system_reason(error: OSError) -> str:
    """Python gives the system's reasons in English, so the common ones have French words of ours."""
    english, name = error.strerror or str(error), errno.errorcode.get(error.errno or 0)
    return Notice(f"errors.{name}", english=english) if name in wordings("errors", "en") else english


def quoted(path: Path) -> str:
    """A path as it must be typed in a terminal."""
    return str(path) if all(sign.isalnum() or sign in "-_./\\:" for sign in str(path)) else f'"{path}"'
