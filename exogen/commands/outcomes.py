"""What `grade` and `keys` return."""

from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.results import Results


@dataclass(frozen=True)
class Graded:
    folder: Path  # results/
    results: Results
    marked: int  # works that were new or had changed
    ran: int  # notebooks
    warnings: list[str]
    waits_for_runs: bool = False  # whether the next call will look at some work again


@dataclass(frozen=True)
class Keys:
    folder: Path  # keys/
    students: int
    written: list[str]  # names in the folder
    with_marks: bool
    warnings: list[str]
