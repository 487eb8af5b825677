"""The short key as a PDF: the mark, a table of answers, and worked solutions only where points were lost."""

from typing import Any

from exogen.assignment.results import Mark, StudentResult
from exogen.assignment.sheet import Item, Sheet
from exogen.messages import say
from exogen.publishing import key, pdf
from exogen.publishing.typst_markup import Markup
from exogen.publishing.typst_math import string
from exogen.publishing.working import WorkedSolution
from exogen.publishing.worksheet import outline

_LONGEST_IN_TABLE = 90


def short_key_pdf(sheet: Sheet, result: StudentResult | None = None) -> bytes:
    markup, worked, marks = Markup(sheet.lang), WorkedSolution(sheet.lang), key.marks_of(result)

    def more(item: Item) -> dict[str, Any]:
        mark = marks.get(item.id)
        row = {"row": {"number": item.number, **_row(item, mark, markup)}, "lost": _lost_points(mark)}
        if _lost_points(mark):
            return row | key.correction(item, mark, worked, markup)
        worked.pass_over(item)
        return row

    exercises = outline(sheet, markup, more, questions_only=True)
    table = [exercise | {"blocks": [block["row"] for block in exercise["blocks"]]} for exercise in exercises]
    lost = [exercise | {"blocks": [block for block in exercise["blocks"] if block["lost"]]} for exercise in exercises]
    source = (
        pdf.templates()
        .get_template("short_key.typ.j2")
        .render(
            **key.opening(sheet, result),
            marked=bool(marks),
            table=table,
            exercises=[exercise for exercise in lost if exercise["blocks"]],
        )
    )
    return pdf.compile_pdf(source, markup.files)


def _lost_points(mark: Mark | None) -> bool:
    return mark is not None and not mark.pending and mark.points < mark.max_points


def _row(item: Item, mark: Mark | None, markup: Markup) -> dict[str, Any]:
    if mark is None:
        return {"expected": key.expected(item, markup), "mark": None}
    expected = key.expected(item, markup)
    if key.is_wide(item) and not item.obstacle:
        expected = f"#caption({string(say(item.lang, f'key.a-{item.question.kind}'))});"
    shown = key.shown_mark(item, mark)
    shown["given"] = _shortened(mark.given)
    # Where points were lost, these stand with the worked solution.
    comment = [f"{say(item.lang, 'key.comment')} {mark.comment}"] if mark.comment else []
    shown["remarks"] = [] if _lost_points(mark) else [*shown["feedback"], *comment]
    return {"expected": expected, "mark": shown}


def _shortened(given: str) -> str:
    line = " ".join(given.split())
    return line if len(line) <= _LONGEST_IN_TABLE else line[:_LONGEST_IN_TABLE].rstrip() + "…"
