"""What is known of an exercise without loading its model."""

import hashlib
import re
import unicodedata
from functools import cached_property
from pathlib import Path

from exogen.errors import ExogenError
from exogen.messages import LANGUAGES

_SUFFIXES = (".py", ".md", ".svg", ".png", ".jpg", ".jpeg", ".csv", ".txt", ".json")


class ExerciseFolder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.name = _name(folder)
        self.model_file = folder / "model.py"
        self.languages = [lang for lang in LANGUAGES if (folder / f"{lang}.md").is_file()]
        if not self.model_file.is_file() or not self.languages:
            raise ExogenError.at(folder, "exercise.no-text" if self.model_file.is_file() else "exercise.no-model")

    @cached_property
    def files(self) -> list[Path]:
        """Its model and texts, and the pictures and data that lie with them."""
        found = (file for file in self.folder.rglob("*") if file.is_file() and file.suffix.lower() in _SUFFIXES)
        return sorted(f for f in found if not any(part[0] in "._~" for part in f.relative_to(self.folder).parts))

    @cached_property
    def digest(self) -> str:
        """Changes whenever one of its files does."""
        return hashlib.sha256(b"\0".join(file.read_bytes() for file in self.files)).hexdigest()


def _name(folder: Path) -> str:
    """It starts the id of each question, which notebooks carry: "Chute d'une bille" gives Chute-d-une-bille."""
    signs = unicodedata.normalize("NFKD", folder.resolve().name)
    name = re.sub(r"[^\w-]+", "-", "".join(sign for sign in signs if not unicodedata.combining(sign))).strip("-_")[:60]
    return name if any(sign.isalpha() for sign in name[:20]) else f"ex{name}"
