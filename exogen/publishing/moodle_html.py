"""HTML as Moodle shows it: TeX for its MathJax, pictures as attached files, and none of our styles or scripts."""

import hashlib
import re
from html import escape

from markupsafe import Markup

from exogen.authoring.statement import Table
from exogen.messages import say
from exogen.metrology.writing import Written
from exogen.publishing import tables
from exogen.publishing.cloze import without_math
from exogen.publishing.html_markup import Html, spreadsheet_text
from exogen.publishing.notebook_markdown import number_latex
from exogen.publishing.typst_math import without_extensions

_LONGEST_ACROSS = 40  # a longer series runs down the page, and comes as a file too
_TEXT_OR_DECIMAL_SIGN = re.compile(r"\\text\{([^{}]*)\}|(?<=\d)[.,](?=\d)")
_NOT_TEXT = re.compile(r'(<span class="math">.*?</span>|<code>.*?</code>)', re.DOTALL)
# In an answer field, Moodle would drop the backslash before a brace.
_RESPELT = {r"\{": r"\lbrace ", r"\}": r"\rbrace ", "\\\\": "\\\\ ", "<": "< ", "&": "& "}
# The classes are those of Bootstrap, on which Moodle's themes are built.
_STYLED = {
    "<table>": '<table class="table table-bordered table-sm w-auto text-center text-nowrap">',
    '<div class="wide">': '<div style="overflow-x: auto">',
    '<div class="steps">': '<div style="overflow: auto hidden">',
    '<div class="expected">': '<div style="margin-bottom: 1em; padding-left: 0.7em; border-left: 3px solid">',
    "<h4>": '<h4 style="margin-top: 1.2em">',
    "<img ": '<img style="max-width: 100%" ',
}


class MoodleHtml(Html):
    """Converts the passages of one text, and gathers the files that it needs."""

    top_heading = 4

    def __init__(self, lang: str) -> None:
        super().__init__(lang)
        self.files: dict[str, bytes] = {}

    def formula(self, latex: str, display: bool) -> str:
        def protect(match: re.Match[str]) -> str:
            if match[1] is None:
                return "{,}" if self.lang == "fr" else match[0]
            return r"\text{" + re.sub(r"§\d+§", r"}\g<0>\\text{", match[1]) + "}"

        tex = _TEXT_OR_DECIMAL_SIGN.sub(protect, without_extensions(latex))
        tex = re.sub(r"\\.|[<&]", lambda match: _RESPELT.get(match[0], match[0]), tex)
        tex = escape((r"\displaystyle " if r"\displaystyle" in latex else "") + tex.lstrip(), quote=False)
        return '<span class="math">' + (rf"\[{tex}\]" if display else rf"\({tex}\)") + "</span>"

    def number(self, written: Written) -> str:
        return "{" + escape(number_latex(written, self.lang), quote=False) + "}"

    def table(self, table: Table) -> Markup:
        strips = tables.strips(table, self.lang)
        if max(len(numbers) for _, numbers in table.series) > _LONGEST_ACROSS:
            return Markup(self._down(strips) + self._downloads(table))
        rows = ["".join(map(self._across, strip)) for strip in strips]
        return Markup('<div class="wide">' + "".join(f"<table><tbody>{row}</tbody></table>" for row in rows) + "</div>")

    def source(self, content: bytes, suffix: str) -> str:
        name = f"exogen-{hashlib.sha256(content).hexdigest()[:10]}{suffix}"
        self.files[name] = content
        return f"@@PLUGINFILE@@/{name}"

    def _across(self, row: tables.Row) -> str:
        return f'<tr><th scope="row">{self.formula(row.heading, False)}</th>{_cells(row.cells)}</tr>'

    def _down(self, strips: list[list[tables.Row]]) -> str:
        head = "".join(f'<th scope="col">{self.formula(row.heading, False)}</th>' for row in strips[0])
        lines = (cells for strip in strips for cells in zip(*(row.cells for row in strip), strict=True))
        body = "".join(f"<tr>{_cells(list(cells))}</tr>" for cells in lines)
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f'<div tabindex="0" style="max-height: 14em; width: fit-content; overflow: auto">{table}</div>'

    def _downloads(self, table: Table) -> str:
        """Python reads decimal points, which a French spreadsheet does not."""
        files = {"bank.download": spreadsheet_text(table, "en").replace("\t", ",")}
        if self.lang == "fr":
            files["bank.download-spreadsheet"] = spreadsheet_text(table, "fr").replace("\t", ";")
        links = (
            f'<a href="{self.source(text.encode("utf-8-sig"), ".csv")}">{escape(say(self.lang, words))}</a>'
            for words, text in files.items()
        )
        return f"<p>{' · '.join(links)}</p>"


def finished(html: str) -> str:
    """With styles that need no sheet of ours, and no formula but those that were meant."""
    pieces = _NOT_TEXT.split(str(html))
    text = "".join(piece if i % 2 else without_math(piece) for i, piece in enumerate(pieces))
    text = re.sub(r'<span class="math">(.*?)</span>', r"\1", text, flags=re.DOTALL)
    return re.sub("|".join(_STYLED), lambda match: _STYLED[match[0]], text)


def _cells(cells: list[str]) -> str:
    return "".join(f"<td>{escape(cell)}</td>" for cell in cells)
