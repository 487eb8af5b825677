"""A hand-out, read as a student reads it: the arrays, the stated figures and the options."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

_ANSWER = re.compile(r'answer\("([^"]+)", ""\)')


@dataclass
class Page:
    """One exercise of a hand-out."""

    prose: str
    data: dict[str, Any]
    printed: list[str]  # each single reading with its unit, as the sheet writes it
    prompts: dict[str, str]

    def stated(self, before: str) -> float:
        """The first number after those words."""
        return float(re.search(re.escape(before) + r"\D*?(\d+(?:\.\d+)?)", self.prose)[1])

    def options(self, question: str) -> dict[str, str]:
        return dict(re.findall(r"^- \*\*(\w)\)\*\* (.*)$", self.prompts[question], re.MULTILINE))


class Handout:
    def __init__(self, file: Path) -> None:
        self.notebook = json.loads(file.read_text(encoding="utf-8"))
        self.pages: dict[str, Page] = {}
        page, last = Page("", {}, [], {}), ""
        for cell in self.notebook["cells"]:
            source = re.sub(r"\(data:[^)]*\)", "", "".join(cell["source"]))
            if source.startswith("## Exercise"):
                page = Page("", {}, [], {})
            if cell["cell_type"] == "markdown":
                page.prose, last = f"{page.prose} {' '.join(source.split())}", source
            elif source.startswith("# Your readings"):
                exec(source, {"np": np}, page.data)
                page.printed += map(" ".join, re.findall(r"^\w+ = ([\d.]+)  # (.+)$", source, re.MULTILINE))
            elif found := _ANSWER.fullmatch(source):
                exercise, question = found[1].split(".")
                self.pages[exercise], page.prompts[question] = page, last

    def fill(self, answers: dict[str, str], file: Path) -> None:
        cells = []
        for cell in self.notebook["cells"]:
            if found := _ANSWER.fullmatch("".join(cell["source"])):
                cells.append(cell | {"source": f'answer("{found[1]}", "{answers.get(found[1], "")}")'})
            elif cell["cell_type"] == "code":
                cells.append(cell)
        file.write_text(json.dumps(self.notebook | {"cells": cells}), encoding="utf-8")
