"""The zip for Moodle's "Upload multiple feedback files in a zip"."""

import re
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.students import Student
from exogen.files import read_bytes, replacing

# Moodle cuts a folder's name at each underscore, and reads the second part as the participant, or else the group.
_FOLDER = re.compile(r"[^_/\\]*_([0-9]+)_assignsubmission_[a-z]+_?")
_NUMBER = re.compile(r"_([0-9]+)_assignsubmission_")


def write_zip(target: Path, files: Mapping[str, Path]) -> None:
    """`files` is by name in the zip."""
    with replacing(target) as temporary, zipfile.ZipFile(temporary, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, path in files.items():
            archive.writestr(name, read_bytes(path))


def student_folders(students: Sequence[Student], sent: Mapping[str, str]) -> dict[str, str]:
    """By id, for the students with a `platform_id` of their own. `sent` holds the folders that their work came in."""
    # Before version 4.1 Moodle needs a last underscore; later versions read both forms.
    ending = "" if any(folder.endswith("_file") for folder in sent.values()) else "_"
    uses, folders = Counter(student.platform_id for student in students), {}
    for student in students:
        number, folder = student.platform_id, sent.get(student.id, "")
        if not number or uses[number] > 1:
            continue
        if not _FOLDER.fullmatch(folder) or folder_number(folder) != number:
            name = " ".join(re.sub(r'[_/\\:*?"<>|\x00-\x1f]', " ", student.name).split())
            folder = f"{name[:80].strip('.~ ') or 'Participant'}_{number}_assignsubmission_file{ending}"
        folders[student.id] = folder
    return folders


def group_folders(groups: set[str], sent: Mapping[str, str]) -> dict[str, str]:
    """By group, the folder that its work came in: nothing else tells a group's number. `sent` is by sender's name."""
    folders = {}
    for group in groups:
        # Moodle takes some signs out of the name.
        alike = [name for name in sent if _letters(name) == _letters(group)]
        twins = [other for other in groups if _letters(other) == _letters(group)]
        if len(alike) == len(twins) == 1 and _FOLDER.fullmatch(sent[alike[0]]):
            folders[group] = sent[alike[0]]
    return folders


def folder_number(folder: str) -> str:
    found = _NUMBER.search(folder)
    return found[1] if found else ""


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, fold(name)))
