"""What private/ keeps of an assignment and of each sheet."""

import json
from pathlib import Path
from typing import Literal, TypeVar

from pydantic import BaseModel, ValidationError

from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.metrology.conventions import Convention

FORMAT = 1
M = TypeVar("M", bound=BaseModel)


class FrozenAssignment(BaseModel):
    """private/assignment.json"""

    format: Literal[1] = 1
    secret: str
    convention: Convention | None = None  # as the students saw it, once sheets exist
    own_readings: bool = False  # students take the readings that the models mark as own


class FrozenReading(BaseModel):
    value: int | float | list[float]
    unit: str


class FrozenPart(BaseModel):
    variants: dict[str, str]
    readings: dict[str, FrozenReading]
    # The questions as printed, each with the keys of its options in the order of their letters.
    questions: dict[str, list[str]]
    signature: str
    # False on a sheet that was drawn when keys took all results as independent, as its heading then said.
    follows_shared_errors: bool = False


class FrozenSheet(BaseModel):
    """private/sheets/<id>.json"""

    format: Literal[1] = 1
    code: str
    students: dict[str, str] = {}  # all who have been given it: their names, by id
    parts: dict[str, FrozenPart]  # in the order printed


def load(kind: type[M], file: Path) -> M:
    """One of the files that exogen keeps for itself."""
    text = read_text(file)
    try:
        return kind.model_validate_json(text)
    except ValidationError as error:
        try:
            newer = json.loads(text)["format"] > FORMAT
        except (ValueError, LookupError, TypeError):
            newer = False
        if newer:
            raise ExogenError.at(file, "assignment.later-version") from error
        raise ExogenError.at(file, "assignment.damaged") from error
