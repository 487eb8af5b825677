"""How large a workbook's sheets would be once read.

The reader allocates the whole rectangle up to the farthest filled cell, so a few kilobytes can ask for gigabytes.
"""

import re
import zipfile
from contextlib import suppress
from xml.parsers import expat


class _TooLargeError(Exception):
    pass


def fits(archive: zipfile.ZipFile, most_cells: int) -> bool:
    """For xlsx and ods. Damaged XML is left for the reader to refuse."""
    for member in archive.infolist():
        name = member.filename.lower()
        if name.endswith(".xml") and not name.endswith(("sharedstrings.xml", "styles.xml")):
            extent, parser = _Extent(most_cells), expat.ParserCreate()
            parser.StartElementHandler = extent.start
            try:
                with archive.open(member) as stream, suppress(expat.ExpatError):
                    parser.ParseFile(stream)
            except _TooLargeError:
                return False
    return True


class _Extent:
    def __init__(self, most_cells: int) -> None:
        self.most_cells = most_cells
        self.row = self.column = self.height = self.width = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            self.column += 1
            if place := re.fullmatch(r"([A-Z]+)([0-9]+)", attributes.get("r", "").upper()):
                self.row = int(place[2])
                self.column = sum((ord(sign) - 64) * 26**rank for rank, sign in enumerate(reversed(place[1])))
        elif tag in ("v", "is"):
            self._filled()
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "table":
            self.row = self.height = self.width = 0
        elif tag == "table-row":
            self.row, self.column = self.row + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table-cell", "covered-table-cell"):
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") for name in attributes):
                self._filled()

    def _filled(self) -> None:
        self.height, self.width = max(self.height, self.row), max(self.width, self.column)
        if self.height * self.width > self.most_cells:
            raise _TooLargeError
