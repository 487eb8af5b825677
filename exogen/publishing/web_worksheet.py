"""The worksheet as a web page, which saves a student's answers in a small file. It holds no answer and marks nothing.

`grader/submissions/web_files.py` reads that file.
"""

import re
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from exogen.assignment.folder import stamp
from exogen.assignment.names import fold
from exogen.assignment.sheet import Item, Sheet
from exogen.authoring.part import Part
from exogen.authoring.statement import Table
from exogen.messages import catalogue, say
from exogen.publishing import html_page, instructions, web_readings
from exogen.publishing.html_markup import Html
from exogen.questions.column import Column
from exogen.questions.function import Function
from exogen.questions.plot import Plot

# By this name the grader knows the saved file, and the page itself if a student hands that in.
MARK = "exogen-web-worksheet"
FORMAT = 1
_LONGEST_NAME = 60


class _WorksheetHtml(Html):
    def table(self, table: Table) -> Markup:
        """With no empty cells: own readings have their fields."""
        filled = tuple((node, numbers) for node, numbers in table.series if numbers)
        blank = [f"${node.symbol.latex}$" for node, numbers in table.series if not numbers]
        shown = super().table(Table(filled)) if filled else Markup()
        if not blank:
            return shown
        note = self.markdown(say(self.lang, "web.type-readings", names=", ".join(blank)), inline=True)
        return shown + Markup('<div class="hint">{}</div>').format(note)


def web_worksheet(sheet: Sheet, secret: str) -> str:
    lang, html = sheet.lang, _WorksheetHtml(sheet.lang)
    for_script = {
        "mark": MARK,
        "format": FORMAT,
        "sheet": sheet.code,
        "names": list(sheet.names),
        "title": sheet.title,
        "file": _file_name(sheet),
        "words": catalogue("web", lang),
    }
    return html_page.render(
        "worksheet.html.j2",
        lang,
        sheet=sheet,
        total=instructions.points_label(sheet.max_points, lang),
        rules=html.markdown(instructions.how_to_write(sheet)),
        how=html.markdown(say(lang, "web.how")),
        exercises=[_exercise(sheet, part, html, secret) for part in sheet.parts],
        for_script=for_script,
    )


def _exercise(sheet: Sheet, part: Part, html: Html, secret: str) -> dict[str, Any]:
    blocks = [
        _with_web_hint(block, html) if isinstance(block, html_page.Asked) else block
        for block in html_page.blocks(sheet, part, html)
    ]
    first = next((rank for rank, block in enumerate(blocks) if isinstance(block, html_page.Asked)), len(blocks))
    introduction, lead = _cut_before_lead(Markup().join(block for block in blocks[:first] if isinstance(block, Markup)))
    return {
        "title": html_page.title(part, html),
        # All the pages on a phone may share one storage. The secret keeps the key from telling the readings.
        "storage": stamp(secret, sheet.title, sheet.code, part.exercise.name, (part.drawn or part).signature)[:16],
        "introduction": introduction,
        "data": html_page.other_data(part, html),
        "readings": web_readings.fields(part, html),
        "blocks": [lead, *blocks[first:]],
    }


def _cut_before_lead(text: Markup) -> tuple[Markup, Markup]:
    """Data and readings follow the last picture, table or blank, and not the heading of the first questions."""
    end = max(map(text.rfind, ("<img", "<div", "…")))
    cut = text.find("<h3", end) if end >= 0 else -1
    return (text[:cut], text[cut:]) if cut >= 0 else (text, Markup())


def _with_web_hint(asked: html_page.Asked, html: Html) -> html_page.Asked:
    hint = _web_hint(asked.item)
    return replace(asked, hint=html.markdown(hint, inline=True)) if hint else asked


def _web_hint(item: Item) -> str:
    """Where the usual hint speaks of a notebook."""
    question = item.question
    if isinstance(question, Column):
        return f"{question.printed_hint(item.part.solution, item.lang)} {say(item.lang, 'web.hint-column')}"
    return say(item.lang, f"web.hint-{question.kind}") if isinstance(question, Function | Plot) else ""


def _file_name(sheet: Sheet) -> str:
    """With the name, so that a file that arrives damaged is still known to be this student's."""
    names = "-".join(re.findall(r"[a-z0-9]+", fold(" ".join(sheet.names))))[:_LONGEST_NAME].strip("-")
    return "-".join(filter(None, [say(sheet.lang, "web.file-name"), names, sheet.code])) + ".json"
