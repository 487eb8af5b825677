"""What the runner is given, and what it hands back."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal

Kind = Literal["error", "timeout", "memory", "exit", "output", "not-run", "missing", "not-data"]


class _KeepsNan:
    """Has pydantic store nan and inf as {"float": "nan"}, where it would write null."""

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> Any:
        from pydantic_core import core_schema

        writer = core_schema.plain_serializer_function_ser_schema(self._write, when_used="json")
        return core_schema.no_info_plain_validator_function(self._read, serialization=writer)

    def _write(self, value: object) -> object:
        if isinstance(value, list):
            return [self._write(item) for item in value]
        return {"float": str(value)} if isinstance(value, float) and not math.isfinite(value) else value

    def _read(self, value: object) -> object:
        if isinstance(value, list):
            return [self._read(item) for item in value]
        return float(value.get("float", "")) if isinstance(value, dict) else value


@dataclass(frozen=True)
class Call:
    """A call of a student's function, made after the last cell on fresh copies of the arguments."""

    function: str
    arguments: tuple[object, ...]


@dataclass(frozen=True)
class Job:
    """The sources of a notebook's code cells, the calls to make, and the seed of unseeded random numbers."""

    cells: tuple[str, ...]
    calls: tuple[Call, ...] = ()
    seed: int = 0


@dataclass(frozen=True)
class Failure:
    """Why a cell or call failed, and the student's deepest line: `cell` counts from 0, `line` from 1."""

    kind: Kind
    message: str
    cell: int | None = None
    line: int | None = None
    source: str = ""
    # Left for the grader to fill in: what the saved outputs say of the same code on the student's computer.
    elsewhere: Literal["ran", "failed", "may-run"] | None = None


@dataclass(frozen=True)
class Answered:
    """One call of `answer`, made while `cell` was running."""

    cell: int
    question: str
    text: str


@dataclass(frozen=True)
class Returned:
    """The result of a call: None, a bool, a number, a string, or nested lists of those."""

    value: Annotated[object, _KeepsNan()]
    failure: Failure | None = None
    printed: str = ""  # kept of a call that returns nothing


@dataclass(frozen=True)
class Outcome:
    """All that came of a job. `broken` says why, if the runner failed and not the student."""

    answers: tuple[Answered, ...]
    failures: dict[int, Failure]
    returns: tuple[Returned, ...]
    broken: str = ""
