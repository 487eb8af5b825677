"""assignment.toml: what the teacher may set."""

import dataclasses
import difflib
import re
import tomllib
from datetime import date, datetime, time
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from exogen.assignment.limits import Limits
from exogen.assignment.setting_faults import broken_rule, toml_fault
from exogen.errors import ExogenError
from exogen.files import read_text
from exogen.messages import Language
from exogen.metrology.conventions import PRESETS, Convention
from exogen.metrology.rounding import Mode
from exogen.notices import Notice
from exogen.policy import Policy, Weights

Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Writing(_Table):
    """Departures from the convention's preset."""

    digits: Literal[1, 2, "1 or 2"] | None = None
    rounding: Mode | None = None
    confidence: Literal[95, 99] | None = None
    k: Positive | None = None
    instrument_decimals: bool | None = None
    threshold: Positive | None = None

    @model_validator(mode="after")
    def _one_coverage(self) -> "Writing":
        if self.confidence and self.k:
            raise ValueError(Notice("settings.two-coverages"))
        return self


class QuantityShares(_Table):
    value: Positive = Policy.quantity.value
    unit: Amount = Policy.quantity.unit
    digits: Amount = Policy.quantity.digits


class ResultShares(_Table):
    value: Positive = Policy.result.value
    uncertainty: Positive = Policy.result.uncertainty
    unit: Amount = Policy.result.unit
    digits: Amount = Policy.result.digits


class Shares(_Table):
    """Weights within a question: only their proportions count."""

    result: ResultShares = ResultShares()
    quantity: QuantityShares = QuantityShares()


class Marking(_Table):
    follow_through: Annotated[float, Field(ge=0, le=1)] = Policy.follow_through
    plausible_factor: Annotated[float, Field(ge=1, allow_inf_nan=False)] = Policy.plausible_factor
    repeated_mistake: Annotated[float, Field(ge=0, le=1)] = Policy.repeated_mistake


class Settings(_Table):
    title: str = ""
    language: Language = "fr"
    convention: Literal["standard", "one-digit", "expanded"] = "standard"
    exercises: Annotated[list[str], Field(min_length=1)]
    drop: list[str] = []
    out_of: Positive = 20
    due: datetime | None = None
    late_penalty: Amount = 0  # taken off the final mark
    points: dict[str, Amount] = {}
    writing: Writing = Writing()
    shares: Shares = Shares()
    marking: Marking = Marking()
    limits: Limits = Limits()

    @field_validator("points", mode="before")
    @classmethod
    def _flatten(cls, points: Any) -> Any:
        """Without quotes, TOML reads `glassware.mean = 2` as a table within a table."""
        if not isinstance(points, dict):
            return points
        nested = {name: inner if isinstance(inner, dict) else {"": inner} for name, inner in points.items()}
        return {f"{name}.{key}".rstrip("."): x for name, inner in nested.items() for key, x in inner.items()}

    @field_validator("due", mode="before")
    @classmethod
    def _end_of_day(cls, due: Any) -> Any:
        if isinstance(due, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", due):
            due = date.fromisoformat(due)
        if isinstance(due, int | float) or (isinstance(due, str) and not re.match(r"\d{4}-", due)):
            raise ValueError(Notice("settings.not-a-date"))
        return datetime.combine(due, time(23, 59, 59)) if type(due) is date else due

    @field_validator("due")
    @classmethod
    def _local(cls, due: datetime | None) -> datetime | None:
        return due.astimezone().replace(tzinfo=None) if due and due.tzinfo else due

    @property
    def rules(self) -> Convention:
        """The preset, with the departures of `[writing]`."""
        changes = self.writing.model_dump(exclude_none=True)
        if "digits" in changes:
            changes["digits"] = (1, 2) if changes["digits"] == "1 or 2" else (changes["digits"],)
        if "k" in changes:
            changes["confidence"] = None
        return dataclasses.replace(PRESETS[self.convention], **changes)

    @property
    def policy(self) -> Policy:
        return Policy(
            result=Weights(**self.shares.result.model_dump()),
            quantity=Weights(uncertainty=0, **self.shares.quantity.model_dump()),
            answer_characters=self.limits.answer_characters,
            text_characters=self.limits.text_characters,
            **self.marking.model_dump(),
        )


def new_settings(**values: Any) -> Settings:
    """From a command's options."""
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        problem = error.errors()[0]
        raise ExogenError.at(
            None,
            "settings.bad-option",
            given=problem["input"],
            name=problem["loc"][0],
            rule=broken_rule(problem, problem["msg"].replace("Input", "It")),
        ) from error


def read_settings(file: Path) -> Settings:
    text = read_text(file)
    try:
        return Settings.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise ExogenError.at(file, "settings.not-toml", error=toml_fault(error)) from error
    except ValidationError as error:
        problem = error.errors()[0]
        name = ".".join(part for part in map(str, problem["loc"]) if not part.startswith("literal["))
        line = line_of(text, str(problem["loc"][-1])) if problem["loc"] else None
        if problem["type"] == "extra_forbidden":
            raise ExogenError(file, Notice("settings.unknown", name=name), _instead(name), line) from error
        rule = broken_rule(problem, problem["msg"])
        raise ExogenError.at(file, "settings.bad-value", line=line, name=name, rule=rule) from error


def line_of(text: str, word: str) -> int | None:
    """The first line that holds the word outside a comment."""
    return next((n for n, line in enumerate(text.split("\n"), 1) if word in line.partition("#")[0]), None)


def _instead(name: str) -> Notice:
    last = name.rpartition(".")[2]
    if last in Settings.model_fields:
        return Notice("settings.move-to-top")
    tables = (Settings, Writing, Marking, Limits, ResultShares)
    close = difflib.get_close_matches(last, [field for table in tables for field in table.model_fields], 1)
    return Notice("settings.did-you-mean", name=close[0]) if close and close[0] != last else Notice("settings.take-out")
