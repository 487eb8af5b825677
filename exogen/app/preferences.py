"""All that the application remembers outside the assignments. Losing it loses no work."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from exogen.app.computer import configuration
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.messages import LANGUAGES

_REMEMBERED = 30  # assignments


@dataclass
class Preferences:
    language: str = ""  # the one chosen in the application, if any
    hide_names: bool = False
    recent: list[str] = field(default_factory=list)  # folders, the latest first

    @classmethod
    def load(cls) -> Self:
        try:
            saved = json.loads(_file().read_bytes())
            language = saved["language"] if saved["language"] in LANGUAGES else ""
            return cls(language, bool(saved["hide_names"]), [str(folder) for folder in saved["recent"]])
        except (OSError, ValueError, TypeError, LookupError):
            return cls()

    def save(self) -> None:
        with suppress(ExogenError):
            write_atomic(_file(), json.dumps(asdict(self), indent=1))

    def visit(self, folder: Path) -> None:
        if self.recent[:1] != [str(folder)]:
            # A second application may have opened others meanwhile.
            self.recent = list(dict.fromkeys([str(folder), *self.load().recent, *self.recent]))[:_REMEMBERED]
            self.save()


def _file() -> Path:
    return configuration() / "app.json"
