"""`exogen new`: a small working exercise to start from."""

from importlib.resources import files
from pathlib import Path

from exogen.errors import ExogenError
from exogen.files import write_atomic

_FILES = {"model.py": "model.py.txt", "fr.md": "fr.md", "en.md": "en.md"}


def new(folder: str | Path) -> list[Path]:
    folder = Path(folder)
    if folder.is_file() or any((folder / name).exists() for name in _FILES):
        raise ExogenError.at(folder, "commands.exists")
    for name, source in _FILES.items():
        write_atomic(folder / name, (files("exogen.templates") / "starter" / source).read_bytes())
    return [folder / name for name in _FILES]
