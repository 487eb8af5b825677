"""Plain data: the only kind of value that leaves a student's process."""

import numbers
import sys
from typing import Any

MAX_DEPTH = 16
MAX_ITEMS = 1_100_000
MAX_BYTES = 32 * 2**20


class NotData(Exception):
    """The value is not plain data."""


class TooLarge(Exception):
    """The value has too many items to be sent."""


def clean(text: str) -> str:
    """Replace lone surrogates, which no UTF-8 file can hold."""
    return text.encode("utf-8", "replace").decode("utf-8")


def to_plain(value: object) -> object:
    """Turn arrays and tuples into lists and real numbers into Python's own; refuse the rest."""
    room = MAX_ITEMS

    def convert(item: Any, depth: int) -> object:
        nonlocal room
        room -= 1
        if room < 0:
            raise TooLarge
        if item is None or type(item) in (bool, float):
            return item
        if hasattr(item, "tolist"):
            if getattr(item, "size", 0) > room + 1:
                raise TooLarge
            item = item.tolist()
        if isinstance(item, list | tuple):
            if depth == MAX_DEPTH:
                raise NotData("lists nested too deeply")
            return [convert(inner, depth + 1) for inner in item]
        return _scalar(item)

    return convert(value, 0)


def _scalar(item: Any) -> object:
    if item is None or isinstance(item, bool):
        return item
    if isinstance(item, str):
        return clean(item)
    if isinstance(item, numbers.Integral):
        if abs(int(item)) > sys.float_info.max:
            raise NotData("an integer too large for a float")
        return int(item)
    if isinstance(item, numbers.Number) and not isinstance(item, complex):
        return float(item)  # type: ignore[arg-type]
    raise NotData(f"a value of type {type(item).__name__}")
