"""Files that come from the browser. Their names are the students', so they are never trusted as paths."""

import os
import re
from contextlib import suppress
from pathlib import Path

from flask import request
from werkzeug.datastructures import FileStorage

from exogen.app.office import office

MEGABYTE = 2**20
LARGEST_UPLOAD = 1024 * MEGABYTE  # a class's work
LARGEST_FORM = 20 * MEGABYTE  # any other form, with its class list or gradebook
MOST_FILES = 10_000

_FORBIDDEN = re.compile(r'[\x00-\x1f\x7f<>:"|?*]')
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LONGEST_NAME = 150  # bytes
_DEEPEST = 6  # folders


def save_one(field: str) -> Path | None:
    upload = request.files.get(field)
    if upload is None or not upload.filename:
        return None
    return _save(upload, office().new_scratch() / safe_parts(upload.filename)[-1])


def save_all(field: str, root: Path) -> list[Path]:
    """The files and the folders that were chosen, under their own names and with their own dates."""
    uploads = [(upload, upload.filename) for upload in request.files.getlist(field) if upload.filename]
    dates = request.form.get("modified", "").split()
    chosen: dict[Path, None] = {}
    for rank, (upload, name) in enumerate(uploads):
        parts, base = safe_parts(name), root / "all"
        # Two students may both have called their file TP.ipynb.
        if base.joinpath(*parts).exists() or any(parent.is_file() for parent in base.joinpath(*parts).parents):
            base = root / str(rank)
        file = _save(upload, base.joinpath(*parts))
        with suppress(IndexError, ValueError, OverflowError, OSError):
            os.utime(file, (float(dates[rank]) / 1000,) * 2)
        chosen[base / parts[0]] = None
    return list(chosen)


def safe_parts(path: str) -> list[str]:
    parts = [safe_name(part) for part in re.split(r"[/\\]", path) if part.strip(". ")]
    return parts[-_DEEPEST - 1 :] or ["_"]


def safe_name(name: str) -> str:
    """One that every system takes. Accents and spaces stay: they tell whose file it is."""
    name = _FORBIDDEN.sub("_", name).replace("/", "-").replace("\\", "-").strip().rstrip(". ")
    data = name.encode("utf-8", "replace")
    if len(data) > _LONGEST_NAME:
        data = data[: _LONGEST_NAME // 2] + data[-_LONGEST_NAME // 2 :]
    name = data.decode("utf-8", "ignore")
    return f"_{name}" if not name or _DEVICE.match(name) else name


def _save(upload: FileStorage, file: Path) -> Path:
    file.parent.mkdir(parents=True, exist_ok=True)
    upload.save(file)
    return file
