"""Finding exercises, by name or by folder."""

import difflib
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
    close = difflib.get_close_matches(str(name), known, 1, 0.5)
    if close:
        raise ExogenError.at(name, "exercise.misspelt", close=close[0])
    raise ExogenError.at(name, "exercise.unknown")
