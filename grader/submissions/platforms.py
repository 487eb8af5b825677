"""How Moodle, Canvas and Capytale name the files that they export."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from exogen.assignment.names import fold
from exogen.files import decode
from grader.submissions.models import Sender

CAPYTALE_REPORT = "rapport.txt"

# The number is missing for a team's work when the students are in no group.
_MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<number>\d+))?_assignsubmission_(?P<plugin>[a-z]+)(?:_.*)?")
_CANVAS = re.compile(
    r"(?P<name>\w+?)(?P<late>_LATE|_late)?_(?P<number>[1-9]\d*)_"
    r"(?:(?P<file>[1-9]\d*)_.+|(?P<page>text|link)\.html)"
)
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_[A-Za-z0-9]{5}_[1-9]\d*_.+")
_DATE_OR_NUMBERING = re.compile(
    r"_\d_\d_|_20\d\d_\d\d?_|_\d\d?_\d\d?_20\d\d(?!\d)|_\d\d?_20\d\d_|_20\d\d_20\d\d_|_20\d{6}_\d{6}_"
)
_REPORT_LINE = re.compile(r"^\d+/\d+ : (.{1,200}?) \(.*\) : ", re.MULTILINE)
_DECORATION = re.compile(
    r"(?:\.(?:ipynb|json|txt|zip|pdf|py|html?|docx?|odt|rar|7z|jpe?g|png)|[ _]?\(\d{1,3}\)"
    r"|[ _-]{1,3}(?:copie|copy|checkpoint)\d{0,2})$|^(?:copie de|copy of) ",
    re.IGNORECASE,
)


def bare_name(name: str) -> str:
    """A file's name without its extensions, and without what a computer adds to tell two copies apart."""
    name = name[:300]
    while (shorter := _DECORATION.sub("", name)) != name:
        name = shorter
    return name.strip()


def squashed(name: str) -> str:
    """A name's letters alone: platforms drop or replace its spaces, hyphens and apostrophes."""
    return fold(name).replace(" ", "")


def moodle_sender(parts: Sequence[str]) -> Sender | None:
    """From the outermost name that Moodle made: the inner ones are the student's own choice."""
    for part in parts:
        if "_assignsubmission_" in part and (found := _MOODLE.fullmatch(part)):
            prefix = part[: found.start("plugin")]
            folder = part if part == f"{prefix}file_" else f"{prefix}file"
            return Sender(platform="moodle", name=found["name"], number=found["number"] or "", folder=folder)
    return None


def canvas_sender(name: str) -> Sender | None:
    if found := _CANVAS_ANONYMOUS.fullmatch(name):
        return Sender(platform="canvas", name="", late=bool(found["late"]))
    found = _CANVAS.fullmatch(name)
    if not found or found["name"] != found["name"].lower():
        return None
    # `tp_2025_11_titrage.ipynb` and `tp_1_2_titrage.ipynb` have the same shape.
    if found["file"] and _DATE_OR_NUMBERING.match(name, found.start("number") - 1):
        return None
    return Sender(platform="canvas", name=found["name"], number=found["number"], late=bool(found["late"]))


def is_online_text(parts: Sequence[str]) -> bool:
    """Whether the platform made the file from what the student typed in its form."""
    if any("_assignsubmission_onlinetext" in part for part in parts):
        return True
    found = _CANVAS.fullmatch(parts[-1])
    return bool(found and found["page"] == "text")


@dataclass(frozen=True)
class CapytaleExport:
    """A folder made by Capytale, whose report lists the students. The other files are the activity's."""

    listed: frozenset[str]

    @classmethod
    def read(cls, report: bytes, folder: str) -> "CapytaleExport | None":
        text = decode(report)
        if not text.startswith("Archive cr") and bare_name(folder).casefold() != "export":
            return None
        return cls(frozenset(squashed(name) for name in _REPORT_LINE.findall(text)))

    def lists(self, name: str) -> bool:
        return squashed(bare_name(name)) in self.listed

    def sender(self, name: str) -> Sender | None:
        stem = bare_name(name)
        if self.lists(name) or (not self.listed and "_" in stem):
            return Sender(platform="capytale", name=stem.replace("_", " "))
        return None
