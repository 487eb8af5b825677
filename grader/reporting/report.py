"""report.html: the class's results on one page that needs no other file and no network."""

import json
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, lru_cache, partial
from importlib.resources import files
from itertools import groupby
from statistics import fmean, median

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from exogen.assignment.results import Figures, Mark, MistakeInfo, QuestionInfo, Results, StudentResult
from exogen.messages import catalogue, say
from exogen.publishing.subscripts import subscripted
from grader.reporting.class_picture import class_picture

BINS = 10
HARDEST = 5


@dataclass
class Row:
    """A student, with a mark or None for each question. No marks at all if nothing was graded."""

    name: str
    result: StudentResult
    marks: list[Mark | None]


@dataclass
class Column:
    """A question, and how the class did on it. Marks that await the teacher do not count in the rate."""

    question: QuestionInfo
    rate: float | None
    blanks: int
    pending: list[tuple[str, Mark, Figures | None]]


@dataclass
class Mistake:
    """A known mistake, the students who made it, and how many did on each question."""

    info: MistakeInfo
    rows: set[int] = field(default_factory=set)
    questions: Counter[str] = field(default_factory=Counter)


@dataclass
class Bin:
    low: float
    high: float
    count: int = 0
    provisional: int = 0


def report_html(results: Results) -> str:
    """The class report, in the language of the results."""
    lang = results.language
    rows = _rows(results)
    columns = [_column(question, index, rows) for index, question in enumerate(results.questions)]
    marks = [row.result.mark for row in rows if row.result.mark is not None]
    failed = [column for column in columns if column.rate is not None and column.rate < 1]
    page = _templates().get_template("report.html.j2")
    html = page.render(
        results=results,
        rows=rows,
        columns=columns,
        exercises=[(title, len(list(run))) for title, run in groupby(q.exercise for q in results.questions)],
        statuses=Counter(row.result.status for row in rows),
        provisional=sum(row.result.provisional for row in rows),
        marks=marks,
        mean=fmean(marks) if marks else None,
        median=median(marks) if marks else None,
        bins=_distribution(results),
        mistakes=_mistakes(results, rows),
        hardest=sorted(failed, key=lambda column: column.rate or 0)[:HARDEST],
        flags=[(row.name, flag) for row in rows for flag in row.result.flags],
        pictures=[class_picture(result, lang) for result in results.measured if result.teams],
        words=lambda key: say(lang, f"data.{key}"),
        details=_details(results, rows),
        style=Markup(_source("report.css")),
        print_style=Markup(_source("print.css")),
        script=Markup(_source("report.js")),
        say=partial(_say, lang),
        counted=partial(_counted, lang),
        number=partial(write_mark, lang),
        percent=_percent,
    )
    # A file name that was not valid Unicode must not keep the page from being saved.
    return html.encode("utf-8", "replace").decode("utf-8")


def _rows(results: Results) -> list[Row]:
    namesakes = Counter(student.name for student in results.students.values())
    ids = [question.id for question in results.questions]
    rows = []
    for key, student in results.students.items():
        name = f"{student.name} ({key})" if namesakes[student.name] > 1 else student.name
        marked = student.status == "graded" or student.mark is not None
        rows.append(Row(name or key, student, list(map(student.questions.get, ids)) if marked else []))
    return rows


def _column(question: QuestionInfo, index: int, rows: Sequence[Row]) -> Column:
    earned, possible, blanks = 0.0, 0.0, 0
    pending = []
    for row in rows:
        mark = row.marks[index] if row.marks else None
        if mark is None:
            continue
        if mark.pending:
            pending.append((row.name, mark, row.result.figures.get(question.id)))
        else:
            earned += mark.points
            possible += mark.max_points
            blanks += mark.status == "blank"
    return Column(question, earned / possible if possible else None, blanks, pending)


def _distribution(results: Results) -> list[Bin]:
    width = results.out_of / BINS
    bins = [Bin(index * width, (index + 1) * width) for index in range(BINS)]
    for student in results.students.values():
        if student.mark is not None:
            # A mark on an edge goes to the bin above it, and full marks to the last one.
            index = int(student.mark / width + 1e-9) if width else 0
            chosen = bins[min(max(index, 0), BINS - 1)]
            chosen.count += 1
            chosen.provisional += student.provisional
    return bins


def _mistakes(results: Results, rows: Sequence[Row]) -> list[Mistake]:
    """The mistakes that were made, those of the most students first."""
    found = {code: Mistake(info) for code, info in results.mistakes.items()}
    for index, row in enumerate(rows):
        for question, mark in zip(results.questions, row.marks, strict=False):
            # A mistake that the feedback only suggests is not counted.
            if mark is not None and mark.reasons and "unsure" not in mark.reasons:
                for code in found.keys() & mark.reasons:
                    found[code].rows.add(index)
                    found[code].questions[question.number] += 1
    return sorted((mistake for mistake in found.values() if mistake.rows), key=lambda each: -len(each.rows))


def _details(results: Results, rows: Sequence[Row]) -> Markup:
    """What the script shows for each cell, as JSON that is safe inside a script element.

    A cell is its answer, its expected answer, and the index of its score, feedback and comment among
    `verdicts`, which most students share.
    """
    lang = results.language
    verdicts: defaultdict[tuple[float, float, str, str], int] = defaultdict(lambda: len(verdicts))
    students = []
    for row in rows:
        # One flat list, as a list for each cell would keep the garbage collector busy.
        cells: list[str | int | None] = []
        for mark in row.marks:
            if mark is None:
                cells += (None, None, None)
            else:
                verdict = verdicts[mark.points, mark.max_points, "\n".join(mark.feedback), mark.comment]
                cells += (mark.given, mark.expected, verdict)
        students.append({"name": row.name, "facts": _facts(results, row.result), "cells": cells})
    data = {
        "questions": [[each.number, each.exercise, each.prompt] for each in results.questions],
        "verdicts": [[_score(lang, points, most), *texts] for points, most, *texts in verdicts],
        "students": students,
        "words": {key: text for key, text in catalogue("report", lang).items() if key.startswith("detail_")},
    }
    return Markup(json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"))


def _facts(results: Results, student: StudentResult) -> dict[str, str]:
    """What is known of a student's work as a whole, by the name of its heading."""
    lang = results.language
    facts = {}
    if student.mark is None:
        facts["mark"] = _say(lang, f"student_{student.status}")
    else:
        suffix = f" ({_say(lang, 'provisional')})" if student.provisional else ""
        facts["mark"] = _score(lang, student.mark, results.out_of) + suffix
        facts["points"] = _score(lang, student.points, student.max_points) + suffix
    if student.late:
        facts["late"] = _say(lang, "penalty" if student.penalty else "no_penalty", n=write_mark(lang, student.penalty))
    facts["file"] = student.file
    facts["flags"] = "\n".join(flag.detail for flag in student.flags)
    facts["comment"] = student.comment
    return {heading: text for heading, text in facts.items() if text}


def _say(lang: str, key: str, /, **values: object) -> str:
    return say(lang, f"report.{key}", **values)


def _counted(lang: str, key: str, count: int) -> str:
    singular = count == 1 or (count == 0 and lang == "fr")
    return _say(lang, f"{key}_one" if singular else f"{key}_many", n=count)


@lru_cache(maxsize=4096)
def write_mark(lang: str, value: float) -> str:
    """At most two decimals, a half rounded up as a teacher would."""
    rounded = Decimal(f"{value:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP)
    text = f"{rounded.normalize():zf}".replace("-", "−")
    return text.replace(".", ",") if lang == "fr" else text


def _score(lang: str, points: float, most: float) -> str:
    return f"{write_mark(lang, points)}\u00a0/\u00a0{write_mark(lang, most)}"


def _percent(rate: float) -> int:
    return int(100 * rate + 0.5 + 1e-9)


def _source(name: str) -> str:
    return (files("exogen.templates") / "report" / name).read_text(encoding="utf-8")


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FunctionLoader(_source),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["subscripted"] = subscripted
    return environment
