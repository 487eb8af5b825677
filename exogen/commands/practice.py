"""`exogen practice`: one offline page on which students try many draws, and are told at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.sheet import Sheet
from exogen.commands.draws import plan_draws
from exogen.errors import ExogenError
from exogen.files import write_atomic
from exogen.notices import Notice
from exogen.publishing.practice_page import Draw, converted, practice_page
from exogen.workers import Progress, Workers, quietly
from grader.tabulating import answer_table, unit_meanings


@dataclass(frozen=True)
class PracticePage:
    file: Path
    size: int  # in bytes
    draws: dict[str, int]  # by exercise: fewer than asked where the readings repeat
    unjudged: list[str]  # the questions for which the page only shows the solution, such as "focal-length 1.1"
    warnings: list[str]


def practice(
    exercises: Sequence[str | Path],
    *,
    out: str | Path,
    count: int = 20,
    lang: str | None = None,
    convention: str = "standard",
    secret: str | None = None,
    progress: Progress = quietly,
) -> PracticePage:
    """Write a page with `count` draws of each exercise. They are new each time, unless a `secret` is given."""
    file = Path(out)
    if file.suffix.lower() not in (".html", ".htm") or file.is_dir():
        raise ExogenError.at(file, "practice.not-a-page")
    plans = plan_draws(exercises, count=count, lang=lang, convention=convention, secret=secret)
    with Workers() as workers:
        drawn = {plan.name: plan.each(_draw, workers, progress) for plan in plans}
    units = dict.fromkeys(unit for draws in drawn.values() for draw in draws for unit in draw.units)
    page = practice_page(drawn, unit_meanings(units), plans[0].settings.language).encode("utf-8", "replace")
    write_atomic(file, page)
    unjudged = [f"{name} {number}" for name, draws in drawn.items() for number in draws[0].unjudged]
    counts = {name: len(draws) for name, draws in drawn.items()}
    warnings: list[str] = [Notice("practice.repeats", name=name, count=n) for name, n in counts.items() if n < count]
    return PracticePage(file, len(page), counts, unjudged, warnings)


def _draw(sheet: Sheet) -> Draw:
    return converted(sheet, answer_table(sheet))
