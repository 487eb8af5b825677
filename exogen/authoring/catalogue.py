"""Finding exercises, by name or by folder."""

import difflib
import re
from importlib.resources import files
from pathlib import Path

from exogen.errors import ExogenError


def catalogue_folders() -> dict[str, Path]:
    root = Path(str(files("exogen.exercises")))
    return {model.parent.name: model.parent for model in sorted(root.glob("*/model.py"))}


def find_exercise(name: str | Path) -> Path:
    """A teacher's own folder comes before the catalogue's exercise of the same name."""
    path, known = Path(name), catalogue_folders()
    if path.is_file() and (path.parent / "model.py").is_file():
        return path.parent
    if (path / "model.py").is_file() or (path.is_dir() and str(name) not in known):
        return path
    if str(name).lower() in known:
        return known[str(name).lower()]
    titled = [one for one, folder in known.items() if str(name).casefold() in _title_words(folder)]
    if close := titled or difflib.get_close_matches(str(name), known, 1, 0.5):
        raise ExogenError.at(name, "exercise.misspelt", close=close)
    raise ExogenError.at(name, "exercise.unknown")


def _title_words(folder: Path) -> set[str]:
    """The names are English, so a French teacher may try a word of the title: "titrage", "pendule"."""
    texts = (file.read_text(encoding="utf-8") for file in folder.glob("??.md"))
    titles = " ".join(title for text in texts for title in re.findall(r"^# (.+)", text, re.MULTILINE)[:1])
    return set(re.findall(r"\w{4,}", titles.casefold()))
