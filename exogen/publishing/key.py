"""The corrected key as a PDF."""

from typing import Any

from exogen.assignment.results import Mark, StudentResult
from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.statement import Image, Passage, Table
from exogen.graph.values import Math
from exogen.messages import say
from exogen.publishing import instructions, key_content, pdf, typst_math
from exogen.publishing.typst_markup import Markup
from exogen.publishing.typst_math import string
from exogen.publishing.working import Line, WorkedSolution
from exogen.publishing.worksheet import outline

# Typst source longer than this may be wider than the page, and is then scaled down. Measuring costs time.
_SURELY_FITS = 330
_LONGEST_GIVEN = 1500


def key_pdf(sheet: Sheet, result: StudentResult | None = None) -> bytes:
    return pdf.compile_pdf(*key_source(sheet, result))


def key_source(sheet: Sheet, result: StudentResult | None) -> tuple[str, dict[str, bytes]]:
    markup, worked, marks = Markup(sheet.lang), WorkedSolution(sheet.lang), marks_of(result)
    exercises = outline(sheet, markup, lambda item: correction(item, marks.get(item.id), worked, markup))
    template = pdf.templates().get_template("key.typ.j2")
    return template.render(**opening(sheet, result), exercises=exercises), markup.files


def marks_of(result: StudentResult | None) -> dict[str, Mark]:
    return result.questions if result and result.status == "graded" else {}


def opening(sheet: Sheet, result: StudentResult | None) -> dict[str, Any]:
    """What a template needs for the top of a key."""
    return {"sheet": sheet, "lang": sheet.lang, "total": _total(sheet, result), "notes": _about_readings(sheet)}


def correction(item: Item, mark: Mark | None, worked: WorkedSolution, markup: Markup) -> dict[str, Any]:
    """What stands under a question: its steps, the expected answer, and the student's own with its mark."""
    lang = item.lang
    working, remark = worked.working(item), key_content.remark(item)
    pictures = [
        (
            markup.svg(picture.draw(item.part.solution, lang)),
            markup.markdown(say(lang, f"key.caption-{picture.caption}")),
        )
        for picture in working.pictures
    ]
    # A lone plot stands beside the steps, unless they are the long ones of a budget or hold a table.
    captions = [picture.caption for picture in working.pictures]
    narrow = not any(line.table for line in working.lines)
    beside = narrow and captions in (["histogram"], ["draws"], ["comparison"])
    return {
        "lines": [
            *filter(None, (_line(line, markup, beside) for line in working.lines)),
            *map(markup.passage, key_content.comments(item)),
        ],
        "pictures": pictures,
        "beside": beside,
        "remark": markup.passage(remark) if remark else "",
        "remark_last": key_content.remark_comes_last(item),
        "expected": expected(item, markup),
        "mark": shown_mark(item, mark) if mark else None,
        "wide": is_wide(item),
    }


def is_wide(item: Item) -> bool:
    """Whether the answer needs the width of the page."""
    return item.question.kind in ("function", "column", "plot")


def _about_readings(sheet: Sheet) -> list[str]:
    """Says so where the key is not on the readings that the student wrote."""
    origins = {own.origin for own in sheet.own_readings.values()}
    corrected = ", ".join(own.node.name for own in sheet.own_readings.values() if own.origin == "corrected")
    notes = [say(sheet.lang, "bench.key-simulated")] if "simulated" in origins else []
    return [*notes, say(sheet.lang, "bench.key-corrected", names=corrected)] if corrected else notes


def _line(line: Line, markup: Markup, narrow: bool) -> str:
    if line.factors:
        equalities = (" = ".join(typst_math.math(member, markup.lang) for member in pair) for pair in line.factors)
        return "#h(1em); ".join([markup.markdown(line.note).strip(), *(f"#box(${each}$);" for each in equalities)])
    members = [typst_math.math(member, markup.lang) for member in line.members]
    if len(members) > 1:
        members = [f"{members[0]} = {members[1]}", *(f'"" = {member}' for member in members[2:])]
    boxes = [
        f"#{'tall' if len(member) < _SURELY_FITS / (1 + narrow) else 'fit'}($display({member})$);" for member in members
    ]
    parts = [markup.markdown(line.note) if line.note else "", "#sym.zws;".join(boxes)]
    return "\n\n".join(filter(None, [*parts, markup.table(line.table) if line.table else ""]))


def expected(item: Item, markup: Markup) -> str:
    match answer := key_content.expected(item):
        case Passage():
            return markup.passage(answer)
        case Math():
            return f"#fit($display({typst_math.math(answer, markup.lang)})$);"
        case Table():
            return markup.table(answer)
        case Image():
            return markup.figure(answer)
        case key_content.Option():
            return (f'#"{answer.letter}) ";' if answer.letter else "") + markup.passage(answer.label)
        case key_content.Code():
            return f'#raw({string(answer.source)}, lang: "python", block: true);'
        case _:
            return f"#{string(answer)};"


def shown_mark(item: Item, mark: Mark) -> dict[str, Any]:
    lang = item.lang
    cause = item.obstacle and item.obstacle.text(lang)  # it stands as the expected answer
    points = "?" if mark.pending else instructions.write_points(mark.points, lang)
    given = mark.given if len(mark.given) <= _LONGEST_GIVEN else mark.given[:_LONGEST_GIVEN] + "…"
    return {
        "status": mark.status,
        "label": say(lang, f"key.status-{mark.status}"),
        "points": f"{points} / {instructions.write_points(mark.max_points, lang)}",
        "given": given,
        "feedback": [sentence for sentence in mark.feedback if sentence != cause],
        "comment": mark.comment,
    }


def _total(sheet: Sheet, result: StudentResult | None) -> dict[str, Any] | None:
    if result is None:
        return None
    lang = sheet.lang
    notes = [] if result.status == "graded" else [say(lang, f"key.total-{result.status}")]
    if result.status == "graded":
        points, out_of = (instructions.write_points(x, lang) for x in (result.points, result.max_points))
        notes.append(say(lang, "key.total-points", points=points, out_of=out_of))
    if result.penalty:
        notes.append(say(lang, "key.total-late", penalty=instructions.write_points(result.penalty, lang)))
    if result.provisional:
        notes.append(say(lang, "key.total-provisional"))
    mark = "–" if result.mark is None else instructions.write_points(result.mark, lang)
    return {
        "mark": f"{mark} / {instructions.write_points(sheet.settings.out_of, lang)}",
        "notes": notes,
        "comment": result.comment,
    }
