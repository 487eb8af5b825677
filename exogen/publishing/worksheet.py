"""The worksheet as a PDF."""

from collections.abc import Callable
from typing import Any

from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.statement import Passage
from exogen.publishing import instructions, pdf, tables, typst_math
from exogen.publishing.typst_markup import Markup
from exogen.questions.choice import letter
from exogen.questions.column import MOST_ROWS, Column
from exogen.questions.plot import Plot


def worksheet_pdf(sheet: Sheet) -> bytes:
    markup = Markup(sheet.lang)

    def answer_space(item: Item) -> dict[str, Any]:
        hint = item.question.printed_hint(item.part.solution, sheet.lang)
        lines = 0 if item.question.takes_options else item.question.answer_lines
        return {"hint": markup.markdown(hint), "lines": lines, "room": _room(item, markup)}

    source = (
        pdf.templates()
        .get_template("worksheet.typ.j2")
        .render(
            sheet=sheet,
            lang=sheet.lang,
            total=instructions.points_label(sheet.max_points, sheet.lang),
            rules=markup.markdown(instructions.how_to_write(sheet)),
            exercises=outline(sheet, markup, answer_space),
        )
    )
    return pdf.compile_pdf(source, markup.files)


def _room(item: Item, markup: Markup) -> str:
    """For an answer that does not go on lines."""
    question = item.question
    if isinstance(question, Column):
        heading = typst_math.convert(tables.heading(question.node), markup.lang)
        return f"#boxes(${heading}$, {min(question.count(item.part.solution), MOST_ROWS)})"
    if question.takes_options:
        return "#short-line"
    return "#graph-paper" if isinstance(question, Plot) else ""


def outline(
    sheet: Sheet, markup: Markup, more: Callable[[Item], dict[str, Any]], *, questions_only: bool = False
) -> list[dict[str, Any]]:
    """The statement, ready for a template. `more` gives what stands under each question."""
    exercises = []
    for number, part in enumerate(sheet.parts, 1):
        statement, items = part.statement(sheet.lang), sheet.items_of(part)
        blocks: list[str | dict[str, Any]] = []
        for block in statement.blocks:
            if isinstance(block, Passage):
                blocks += [] if questions_only else [markup.passage(block)]
            elif item := items.get(block.question.name):
                options = {key: markup.passage(label) for key, label in listed_options(item).items()}
                question = {
                    "number": item.number,
                    "points": instructions.points_label(item.points, sheet.lang),
                    "prompt": markup.passage(block.body),
                    "options": options,
                }
                blocks.append(question | more(item))
        title = markup.markdown(statement.title.replace(". ", r"\. "))
        exercises.append({"number": number, "title": title, "blocks": blocks})
    return exercises


def listed_options(item: Item) -> dict[str, Passage]:
    """By letter. Ranks need no list."""
    options = item.prompt.options if item.question.lists_options else {}
    return {letter(options, key): label for key, label in options.items()}
