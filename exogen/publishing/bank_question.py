"""One sheet as one Cloze question of Moodle: the statement with its fields, and the worked solution."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.statement import Passage
from exogen.graph.values import Math
from exogen.messages import say
from exogen.publishing import cloze, html_page, instructions, tables
from exogen.publishing.answer_table import Entry, Line, Numbers
from exogen.publishing.bank_numbers import NumberFields
from exogen.publishing.html_solution import solved
from exogen.publishing.moodle_html import MoodleHtml, finished
from exogen.publishing.working import WorkedSolution
from exogen.questions.column import Column
from exogen.questions.numeric import Numeric

Pieces = list[str | cloze.Field]


@dataclass(frozen=True)
class Text:
    html: str
    files: Mapping[str, bytes]  # by name


@dataclass(frozen=True)
class BankQuestion:
    title: str  # plain text
    statement: Text
    solution: Text


def why_unmarked(entry: Entry) -> str | None:
    """The name of what keeps Moodle from marking that question."""
    kind = entry.item.question.kind
    if not entry.item.points:
        return "no-points"
    if entry.numbers or len(entry.options or ()) > 1:
        return None
    return kind if kind in ("formula", "function", "unit", "text", "plot", "column") else "other"


def bank_question(sheet: Sheet, table: Sequence[Entry]) -> BankQuestion:
    title = Passage(sheet.parts[0].statement(sheet.lang).title.replace(". ", r"\. ")).plain(sheet.lang)
    return BankQuestion(title, _statement(sheet, table), _solution(sheet))


def _statement(sheet: Sheet, table: Sequence[Entry]) -> Text:
    (part,), lang, html = sheet.parts, sheet.lang, MoodleHtml(sheet.lang)
    entries = {entry.item.id: entry for entry in table}
    pieces: Pieces = [f"<h3>{html_page.title(part, html)}</h3>"]
    if rules := instructions.how_to_write(sheet, in_fields=True):
        pieces.append(html.markdown(rules))
    data = html_page.other_data(part, html)
    for block in html_page.blocks(sheet, part, html):
        if not isinstance(block, html_page.Asked):
            pieces.append(block)
            continue
        if data:
            pieces += [html.markdown(say(lang, "bank.data")), *(f"<div>{one}</div>" for one in data)]
            data = []
        # Its prompt stays even if it has no field: later questions rely on what it says.
        pieces += [_label(block.item), block.prompt, *_answer(entries[block.item.id], block, sheet, html)]
    ready = [piece if isinstance(piece, cloze.Field) else finished(piece) for piece in pieces]
    return Text(cloze.cloze_text(ready), html.files)


def _solution(sheet: Sheet) -> Text:
    html, worked = MoodleHtml(sheet.lang), WorkedSolution(sheet.lang)
    pieces = (_label(item) + solved(item, worked, html).__html__() for item in sheet.items)
    return Text(finished(Markup().join(pieces)), html.files)


def _label(item: Item) -> Markup:
    words = say(item.lang, "worksheet.question", number=item.number)
    return Markup('<h5 style="margin-top: 1.2em">{}</h5>').format(words)


def _answer(entry: Entry, asked: html_page.Asked, sheet: Sheet, html: MoodleHtml) -> Pieces:
    if why_unmarked(entry):
        return [_listed(asked.options), _hint(say(sheet.lang, "bank.unmarked"), html)]
    if entry.numbers:
        return _numbers(entry.item, entry.numbers, sheet, html)
    return _choice(entry.item, entry.options or {}, asked.options, html)


def _numbers(item: Item, numbers: Numbers, sheet: Sheet, html: MoodleHtml) -> Pieces:
    question, solution, lang = item.question, item.part.solution, item.lang
    found = NumberFields(item, numbers, sheet.settings.policy)
    fields, hints = found.fields(), [question.field_hint(solution, lang)]
    if numbers.form_only and numbers.digits:
        hints.append(say(lang, "bank.hint-form"))
    if is_angle := isinstance(question, Numeric) and question.written(solution).is_angle:
        hints.append(say(lang, "bank.hint-angle"))
    hint = _hint(" ".join(hints), html)
    if isinstance(question, Column):
        return [hint, *_column(html.math(Math(tables.heading(question.node, found.power))), fields, lang)]
    assert isinstance(question, Numeric)
    after = r"\ ".join(filter(None, [rf"\times 10^{{{found.power}}}" if found.power else "", numbers.unit.latex]))
    inner: Pieces = [fields[0], " ± ", fields[1]] if found.is_result else [fields[0]]
    if found.is_result and after:
        inner = ["( ", *inner, " )"]
    # A symbol that the prompt withholds, such as s(V), would give the method away.
    symbol = question.node.symbol.latex
    before = html.math(Math(f"{symbol} =")) if f"${symbol}$" in item.prompt.body.markdown else say(lang, "bank.answer")
    unit = str(numbers.unit) if (is_angle and not found.power) or not after else html.math(Math(after))
    return [hint, f"<p>{before} ", *inner, f" {unit}</p>"]


def _column(heading: Markup, fields: list[cloze.Field], lang: str) -> Pieces:
    pieces: Pieces = [f'<table><tr><th scope="col">{say(lang, "bank.row")}</th><th scope="col">{heading}</th></tr>']
    for rank, field in enumerate(fields, 1):
        pieces += [f'<tr><th scope="row">{rank}</th><td>', field, "</td></tr>"]
    return [*pieces, "</table>"]


def _choice(item: Item, lines: Mapping[str, Line], lettered: Mapping[str, Markup], html: MoodleHtml) -> Pieces:
    """A drop-down list holds no formula, and no field holds a picture or a table: those stand above it."""
    labels = [Markup("{}) {}").format(*option) for option in lettered.items()]
    labels = labels or [html.passage(item.prompt.options[key], inline=True) for key in lines]
    above = ""
    if any(tag in label for label in labels for tag in ("<img", "<table", "<p>", "<pre")):
        names = list(lettered or lines)
        shown = list(lettered.values()) or labels
        above, labels = _listed(dict(zip(names, shown, strict=True))), [Markup("{})").format(name) for name in names]
    is_plain = (above or not lettered) and not any("<" in label for label in labels)
    answers = [
        cloze.Answer(finished(label), line.credit, " ".join(line.feedback))
        for label, line in zip(labels, lines.values(), strict=True)
    ]
    return [above, "<div>", cloze.Field("MC" if is_plain else "MCV", item.points, answers), "</div>"]


def _listed(options: Mapping[str, Markup]) -> Markup:
    return Markup().join(Markup("<div><strong>{})</strong> {}</div>").format(*option) for option in options.items())


def _hint(markdown: str, html: MoodleHtml) -> Markup:
    return Markup("<p><em>{}</em></p>").format(html.markdown(markdown, inline=True)) if markdown else Markup()
