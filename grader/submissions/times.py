"""When work was handed in, from Moodle's grading worksheet or Capytale's list of copies."""

import re
from datetime import datetime
from pathlib import Path

from exogen.assignment.names import fold
from exogen.assignment.tables import read_table
from exogen.errors import ExogenError
from exogen.messages import Explained
from grader.submissions.matching import Matcher
from grader.submissions.store import Handed

_HEADERS = {
    "time": ("last modified submission", "derniere modification travail remis", "derniere modif"),
    "email": ("email address", "adresse de courriel"),
    "name": ("full name", "nom complet", "eleve"),
    "status": ("status", "statut"),
}
_MONTHS = ["jan", "fe", "mar", "a[pv]r", "ma[iy]", "jui?n", "jui?l", "a[uo][gu]", "sep", "oct", "nov", "dec"]


def read_times(path: Path, matcher: Matcher) -> tuple[dict[str, Handed], list[str]]:
    """By student id; and the names that are no one student's."""
    table = read_table(path)
    for top, header in enumerate(table):  # noqa: B007
        names = [" ".join(re.findall(r"\w+", fold(cell))) for cell in header]
        columns = {kind: x for x, name in enumerate(names) for kind, known in _HEADERS.items() if name in known}
        if "time" in columns and "name" in columns:
            break
    else:
        raise ExogenError.at(path, "submissions.times-headings")
    times, strangers = dict[str, Handed](), []
    for line, row in enumerate(table[top + 1 :], top + 2):
        cells = {kind: row[x] for kind, x in columns.items()}
        if not any(sign.isdigit() for sign in cells["time"]):
            continue
        at = _time(cells["time"])
        if at is None:
            raise ExogenError.at(path, "submissions.times-not-a-date", line, text=cells["time"])
        late = bool(re.search(r"\b(late|retard)\b", fold(cells.get("status", ""))))
        students = _students(matcher, cells.get("email", "")) or _students(matcher, cells["name"])
        times |= dict.fromkeys(students, Handed(at=at, late=late))
        strangers += [] if students else [cells["name"]]
    return times, strangers


def _students(matcher: Matcher, cell: str) -> tuple[str, ...]:
    try:
        return (matcher.meant(cell).id,) if cell else ()
    except Explained:
        return ()


def _time(text: str) -> datetime | None:
    """Such as "lundi 14 décembre 2026, 18:05", "Monday, December 14, 2026, 6:05 PM" or "14/12/2026 18:05"."""
    clock = re.search(r"(\d{1,2}) ?[:h] ?(\d\d)(?::\d\d)?\s*([AP]M)?", text, re.IGNORECASE)
    day = text.replace(clock[0], " ") if clock else text
    numbers = [int(number) for number in re.findall(r"\d+", day)]
    # The weekday comes first, and "mardi" starts as March does.
    words = [word for word in re.findall(r"[a-z]+", fold(day)) if word != "mardi"]
    months = [rank for word in words for rank, start in enumerate(_MONTHS, 1) if re.match(start, word)]
    if months and len(numbers) == 2:
        numbers = [min(numbers), months[-1], max(numbers)]
    if len(numbers) != 3:
        return None
    year, month, date = numbers if numbers[0] > 31 else numbers[::-1]
    hour, minute = (int(clock[1]), int(clock[2])) if clock else (0, 0)
    if clock and clock[3]:
        hour = hour % 12 + 12 * (clock[3].upper() == "PM")
    try:
        return datetime(year + 2000 * (year < 100), month, date, hour, minute)
    except ValueError:
        return None
