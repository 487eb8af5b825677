"""The figures that a notebook has saved. Only PNG and JPEG are kept, as what their own bytes say they are."""

import base64
import re
import struct
from collections.abc import Iterator
from typing import Any

# Of one figure, in bytes and in pixels; and of all that is kept of one notebook.
LARGEST, _MOST_PIXELS = 4 * 2**20, 50 * 10**6
_MOST_FIGURES, _MOST_CHARACTERS = 40, 16 * 2**20
# Stands for a figure that cannot be shown: a vector drawing, a widget, or a file that is damaged or too large.
NOT_KEPT = ""

# One that a student pastes bears the name of its file, where the statement's have none.
_PASTED = re.compile(r"!\[[^\]]{0,300}\.(?:png|jpe?g)\]\(data:image/\w{1,9};base64,([\w+/=]*+)", re.IGNORECASE)
_LINKED = re.compile(r"!\[[^\]]{0,300}\]\((?!data:|attachment:)|<img\s(?![^>]{0,200}[\"'](?:data|attachment):)")
_INTERACTIVE = ("application/vnd.plotly.v1+json", "application/vnd.jupyter.widget-view+json")
_JPEG_FRAMES = {*range(0xC0, 0xD0)} - {0xC4, 0xC8, 0xCC}


class FigureReader:
    """For the cells of one notebook, which share its limits."""

    def __init__(self) -> None:
        self._figures_left, self._characters_left = _MOST_FIGURES, _MOST_CHARACTERS

    def of_cell(self, cell: dict[str, Any], text: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(self.kept, _encoded(cell, text))))

    def kept(self, encoded: str) -> str:
        """From base 64 to a `data:` address, or `NOT_KEPT`."""
        if self._figures_left < 1 or len(encoded) > min(1.4 * LARGEST, self._characters_left):
            return NOT_KEPT
        address = data_address(encoded)
        self._figures_left -= bool(address)
        self._characters_left -= len(address)
        return address


def data_address(encoded: str) -> str:
    """Written anew from the bytes, so that nothing of the student's text reaches a page."""
    try:
        data = base64.b64decode("".join(encoded.split()), validate=True)
        kind, (width, height) = ("png", _png_size(data)) if data[:4] == b"\x89PNG" else ("jpeg", _jpeg_size(data))
    except (ValueError, struct.error):
        return NOT_KEPT
    if len(data) > LARGEST or not 0 < width * height <= _MOST_PIXELS:
        return NOT_KEPT
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def _encoded(cell: dict[str, Any], text: str) -> Iterator[str]:
    outputs, attachments = cell.get("outputs"), cell.get("attachments")
    bundles = [one.get("data") for one in outputs if isinstance(one, dict)] if isinstance(outputs, list) else []
    bundles += attachments.values() if isinstance(attachments, dict) else []
    for bundle in bundles:
        if isinstance(bundle, dict) and any(kind.startswith("image/") or kind in _INTERACTIVE for kind in bundle):
            content = bundle.get("image/png") or bundle.get("image/jpeg")
            pieces = content if isinstance(content, list) else [content]
            yield "".join(piece for piece in pieces if isinstance(piece, str))
    if cell.get("cell_type") == "markdown":
        yield from _PASTED.findall(text)
        if _LINKED.search(text):
            yield ""  # a file that stayed on the student's computer


def _png_size(data: bytes) -> tuple[int, int]:
    if data[:16] != b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" or b"IEND" not in data[-64:]:
        raise ValueError("not a whole PNG")
    width, height = struct.unpack_from(">II", data, 16)
    return width, height


def _jpeg_size(data: bytes) -> tuple[int, int]:
    """From the frame header, which follows the segments of metadata."""
    at = 2
    for _ in range(1000 if data[:2] == b"\xff\xd8" else 0):
        lead, marker, length = struct.unpack_from(">BBH", data, at)
        if lead == 0xFF and marker in _JPEG_FRAMES:
            height, width = struct.unpack_from(">HH", data, at + 5)
            return width, height
        at += 2 + length
    raise ValueError("not a JPEG")
