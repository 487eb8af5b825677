"""The `read_file` call of a hand-out, for the text files of acquisition software. It needs nothing but NumPy."""

from __future__ import annotations

import csv
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np


def read_file(name: str, words: dict[str, str]) -> Any:
    """The columns of a table, whatever its encoding, separator, decimal mark and headings."""
    text = _decoded(Path(name).read_bytes()).strip("\0")
    if "\0" in text:  # the software's own format, in which some bytes look like numbers
        raise ValueError(words["no-table"])
    lines = [line for line in text.splitlines() if line.strip()]
    separator = _separator(lines)
    headings: list[list[str]] = []
    rows: list[list[float]] = []
    for line in lines:
        cells = next(csv.reader([line], delimiter=separator)) if separator else line.split()
        numbers = [_number(cell) for cell in cells]
        count = sum(not np.isnan(number) for number in numbers)
        if count and 2 * count >= sum(bool(cell.strip()) for cell in cells):
            rows.append(numbers)
        elif not rows:
            headings.append(cells)
    if not rows:
        raise ValueError(words["no-table"])
    width = max(map(len, rows))
    columns = np.array([row + [np.nan] * (width - len(row)) for row in rows]).T
    while np.all(np.isnan(columns[-1])):  # a separator may end each line
        columns = columns[:-1]
    for rank, column in enumerate(columns):
        label = " ".join(cells[rank].strip() for cells in headings[-2:] if len(cells) >= len(columns))
        print(f"[{rank}] {label}: {column[0]:g} … {column[-1]:g} ({column.size})")
    if np.any(np.isnan(columns)) or len(headings) + len(rows) < len(lines):
        print(words["gaps"], file=sys.stderr)
    return columns


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def _separator(lines: list[str]) -> str:
    """From the rows of numbers. Empty for spaces, and for a single column, whose commas are decimal."""
    rows = [line.strip() for line in lines if re.match(r'[\s"]*[-+−]?[.,]?\d', line)][-20:]
    for sign in (";", "\t"):
        if 2 * sum(sign in row for row in rows) > len(rows):
            return sign
    decimal_commas = all(re.fullmatch(r"[^.,]*(?:,\d[^.,]*)?", cell) for row in rows for cell in row.split())
    heads_columns = bool(rows) and lines[0].strip() not in rows and bool(re.search(r'[^\d\s],"?[^\d\s]', lines[0]))
    return "" if not any("," in row for row in rows) or (decimal_commas and not heads_columns) else ","


def _number(cell: str) -> float:
    try:
        return float(re.sub(r'[\s"]', "", cell).replace(",", ".").replace("−", "-"))
    except ValueError:
        return np.nan
