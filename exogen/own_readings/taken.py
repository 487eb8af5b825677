"""One reading as somebody wrote it, before it is held against the model."""

import re

from pydantic import BaseModel

from exogen.authoring.own_readings import Origin
from exogen.metrology.angles import read_angle
from exogen.own_readings.notebook_calls import MOST_VALUES

NUMBER = r"[-+]?(?:\d{1,30}(?:\.\d{0,30})?|\.\d{1,30})(?:[eE][-+]?\d{1,3})?"
_POWER = re.compile(r"\s?[×x*·]\s?10\s?(?:\^|\*\*)?\(?([-+]?\d{1,3})\)?")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−–", "-0123456789--")
# A unit starts with no digit. Its own digits and spaces stop where the next value starts.
_VALUE = re.compile(rf"\s*({NUMBER})(?![\d.,]|[/:]\d)(?:\s*((?:[^\d\s.,+-]|1/)(?:\S|\s+(?=[^\d\s+-]))*))?")
_ANGLE = re.compile(r"(-?\d+) ?° ?(\d+(?:\.\d+)?) ?['′’](?: ?\d+(?:\.\d+)? ?[\"″])?")
_LONGEST_SHOWN, _LONGEST_TEXT = 300, 30 * MOST_VALUES


class Taken(BaseModel):
    origin: Origin
    text: str = ""  # for the teacher to read
    values: list[str] = []  # each as Python reads it, with its zeros
    unit: str | None = None  # None for that of the worksheet
    keeps_zeros: bool = True  # False once Python or a spreadsheet has rewritten the numbers
    # Codes of problems: why there are no values, and why the student may have worked from others.
    fault: str = ""
    doubt: str = ""


def shortened(text: str) -> str:
    return " ".join(text[:_LONGEST_SHOWN].split()) + ("…" if len(text) > _LONGEST_SHOWN else "")


def from_text(text: str, origin: Origin, keeps_zeros: bool = True) -> Taken:
    """As a teacher types it: `1,98 ; 2,01 ; 1,97 s`, `1.98 2.01`, `2,5×10^-3 mol/L`, `60°04'`."""
    taken = Taken(origin=origin, text=shortened(text), keeps_zeros=keeps_zeros)
    if len(text) > _LONGEST_TEXT:
        return taken.model_copy(update={"fault": "too-many"})
    plain = re.sub(r"(?<=\d),(?=\d)", ".", text.translate(_SUPERSCRIPTS)) if "." not in _digits(text) else text
    plain = _POWER.sub(r"e\1", re.sub(r"[\[\]]", " ", plain.translate(_SUPERSCRIPTS)))
    # A plain space separates values, unless something else does, or it cannot, as in 1 050.
    spaces = " \u00a0\u202f" if re.search(r";|\d 0\d\d", plain) else "\u00a0\u202f"
    plain = re.sub(rf"(?<![\d.])(\d{{1,3}})[{spaces}](?=\d{{3}}(?!\d))", r"\1", plain)
    plain, angles = _ANGLE.subn(_in_degrees, plain)
    units = set[str]()
    for piece in re.split(r"[;|,\n]", plain):
        position, piece = 0, piece.strip()
        while position < len(piece):
            if not (found := _VALUE.match(piece, position)):
                return taken.model_copy(update={"fault": "unreadable", "values": []})
            taken.values.append(found[1])
            units.update(filter(None, [found[2]]))
            position = found.end()
    # In "1,98 2.01" the comma is decimal too, but in "1.98,2.01" it is not.
    mixed = "." in _digits(text) and re.search(r"(?<![\d.,])\d+,\d+(?![\d.,])", text)
    if len(units) > 1 or mixed or not taken.values:
        return taken.model_copy(update={"fault": "unreadable", "values": []})
    return taken.model_copy(update={"unit": next(iter(units), None), "keeps_zeros": keeps_zeros and not angles})


def _digits(text: str) -> str:
    """The decimal points of the numbers, and not those of a unit such as m.s-1."""
    return "".join(re.findall(r"\d\.\d", text))


def _in_degrees(found: re.Match[str]) -> str:
    angle = read_angle(found[0].replace("’", "'"))
    return "?" if angle is None else f"{float(angle.count) / angle.field:.15g} °"
