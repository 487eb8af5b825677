"""Dates as platforms write them, in French or English."""

import re
from datetime import datetime

from exogen.assignment.names import fold

_MONTHS = ["jan", "fe", "mar", "a[pv]r", "ma[iy]", "jui?n", "jui?l", "a[uo][gu]", "sep", "oct", "nov", "dec"]


def read_date(text: str) -> datetime | None:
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
