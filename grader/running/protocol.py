"""What passes between the grader and a student's process.

The grader sends one pickled order. The process says READY before it runs any of the student's code, then
writes one line of JSON for each step. Nothing that it writes is ever unpickled.
"""

from typing import TypedDict

READY = b"ready\n"
MESSAGE_CHARACTERS = 500
PRINTED_BYTES = 100_000  # kept of what a call prints


class Setup(TypedDict):
    """All that a fork server is told."""

    scratch: str
    libraries: list[str]
    hidden: list[str]
    project: list[str]


class Order(TypedDict):
    """One run. Steps are numbered through the cells, then through the calls."""

    cells: dict[int, str]
    calls: dict[int, tuple[str, bytes]]
    functions: list[str]  # all those of the job, whose calls may have been made already
    seed: int
    cell_seconds: float
    notebook_seconds: float
    memory_bytes: int
    output_bytes: int


def too_slow(seconds: float) -> str:
    return f"still running after {seconds:g} s"


def too_much_output(limit: int) -> str:
    return f"more than {limit / 2**20:.3g} MB of output"
