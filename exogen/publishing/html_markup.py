"""Markdown as HTML, with its mathematics, tables and figures. Every piece of text is escaped."""

import base64
import re
from decimal import Decimal
from html import escape
from urllib.parse import quote

from markdown_it.tree import SyntaxTreeNode
from markupsafe import Markup

from exogen.authoring.statement import Passage, Table
from exogen.graph.values import Math
from exogen.messages import say, typeset
from exogen.metrology.writing import Written, write_number
from exogen.notices import Notice
from exogen.publishing import html_math, tables
from exogen.publishing.typst_markup import syntax_tree

_LINE, _PADDING = 76, 3  # the room for tables side by side on a laptop, and what a cell adds, in characters
_FEWEST_ROWS = 6
_SCREENFUL = 20  # rows, past which the button that copies them comes first
_TAGS = {"strong", "em", "blockquote", "bullet_list", "ordered_list", "list_item", "thead", "tbody", "tr", "th", "td"}
# A browser may break the line after any formula, even before a full stop.
_THEN_PUNCTUATION = re.compile(r"(<math\b(?:(?!<math\b).)*</math>)</span>([.,)]+|[\u00a0\u202f]?[;:?!])")


class Html:
    """Converts passages for a page. Another medium may override `formula`, `number`, `table` or `source`."""

    top_heading = 3  # what `##` becomes: the page's title and the exercise's come above it

    def __init__(self, lang: str) -> None:
        self.lang = lang

    def passage(self, passage: Passage, *, inline: bool = False) -> Markup:
        """`inline` leaves out the <p> around a lone paragraph, as in a title or an option."""
        text = self._render(syntax_tree(passage.markdown), passage).strip()
        text = _THEN_PUNCTUATION.sub(r'<span class="unbroken">\1\2</span></span>', text)
        if inline and text.startswith("<p>") and text.endswith("</p>") and text.count("<p>") == 1:
            text = text[3:-4]
        return Markup(text)

    def markdown(self, text: str, *, inline: bool = False) -> Markup:
        return self.passage(Passage(text), inline=inline)

    def math(self, formula: Math, *, display: bool = False) -> Markup:
        converted = self.formula(formula.latex, display)
        return Markup(re.sub(r"§(\d+)§", lambda match: self.number(formula.numbers[int(match[1])]), converted))

    def formula(self, latex: str, display: bool) -> str:
        """With its slots left in."""
        return f'<span class="math">{html_math.convert(latex, self.lang, display)}</span>'

    def number(self, written: Written) -> str:
        """For a slot of a formula."""
        return html_math.number(written, self.lang)

    def table(self, table: Table) -> Markup:
        """A column for each series, cut in lengths that stand side by side where the screen has room."""
        strips = tables.strips(table, self.lang)
        headings = [row.heading for row in strips[0]]
        lines = [cells for strip in strips for cells in zip(*(row.cells for row in strip), strict=True)]
        widest = [max(len(cell) for cell in column) for column in zip(*lines, strict=True)]
        width = sum(max(size, 6) + _PADDING for size in widest)
        length = max(_FEWEST_ROWS, -(-len(lines) // max(1, _LINE // width)))
        length = -(-len(lines) // -(-len(lines) // length))
        head = "".join(f'<th scope="col">{self.formula(heading, False)}</th>' for heading in headings)
        rows = ["<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in cells) + "</tr>" for cells in lines]
        pieces = "".join(
            f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows[i : i + length])}</tbody></table>"
            for i in range(0, len(rows), length)
        )
        shown, button = f'<div class="wide">{pieces}</div>', self._copy_button(table)
        return Markup(f'<div class="readings">{button + shown if len(rows) > _SCREENFUL else shown + button}</div>')

    def picture(self, content: bytes, suffix: str, description: str = "") -> Markup:
        """As an <img>, in which an SVG runs no script."""
        words = description or say(self.lang, "page.figure")
        return Markup(f'<img src="{escape(self.source(content, suffix))}" alt="{escape(words)}">')

    def source(self, content: bytes, suffix: str) -> str:
        """The address of a picture, which here holds the picture."""
        if suffix == ".svg":
            return "data:image/svg+xml," + quote(content, safe=" =:/,;()<>\"'")
        return f"data:image/{suffix[1:].replace('jpg', 'jpeg')};base64,{base64.b64encode(content).decode()}"

    def _copy_button(self, table: Table) -> str:
        if not any(numbers for _, numbers in table.series):
            return ""
        cells, done = escape(spreadsheet_text(table, self.lang)), say(self.lang, "page.copied")
        label = say(self.lang, "page.copy")
        return f'<button type="button" class="quiet" data-copy="{cells}" data-done="{done}">{label}</button>'

    def _render(self, node: SyntaxTreeNode, passage: Passage) -> str:
        kind = node.type
        if kind == "text":
            parts = re.split(r"§(\d+)§", typeset(node.content, self.lang))
            return "".join(self._filling(passage, int(part)) if i % 2 else escape(part) for i, part in enumerate(parts))
        if kind.startswith("math"):
            return self._formula_in(passage, node.content.strip(), display=kind != "math_inline")
        if kind in ("code_inline", "fence", "code_block"):
            code = f"<code>{escape(node.content.rstrip())}</code>"
            return code if kind == "code_inline" else f'<pre class="wide">{code}</pre>'
        if kind == "image":
            assert passage.source is not None
            file = passage.source.picture(str(node.attrs["src"]))
            return self.picture(file.read_bytes(), file.suffix.lower(), Passage(node.content).plain(self.lang))
        if kind in ("softbreak", "hardbreak", "hr"):
            return {"softbreak": " ", "hardbreak": "<br>", "hr": "<hr>"}[kind]
        inner = "".join(self._render(child, passage) for child in node.children)
        if kind == "paragraph":
            return inner if node.hidden or inner.startswith(("<div", "<table")) else f"<p>{inner}</p>"
        if kind == "heading":
            level = min(6, max(self.top_heading, int(node.tag[1]) + self.top_heading - 2))
            return f"<h{level}>{inner}</h{level}>"
        if kind == "table":
            return f'<div class="wide"><table>{inner}</table></div>'
        return f"<{node.tag}>{inner}</{node.tag}>" if kind in _TAGS else inner

    def _filling(self, passage: Passage, index: int) -> str:
        filling = passage.fillings[index]
        if isinstance(filling, Written):
            return self.math(Math("§0§", (filling,)))
        return self.table(filling) if isinstance(filling, Table) else self.picture(filling.svg().encode(), ".svg")

    def _formula_in(self, passage: Passage, latex: str, display: bool) -> str:
        def fill(match: re.Match[str]) -> str:
            filling = passage.fillings[int(match[1])]
            if not isinstance(filling, Written):
                raise ValueError(Notice("exercise.table-in-formula"))
            return self.number(filling)

        formula = re.sub(r"§(\d+)§", fill, self.formula(latex, display))
        return f'<span class="display">{formula}</span>' if display else formula


def spreadsheet_text(table: Table, lang: str) -> str:
    """Columns between tabs, with the decimal sign that a spreadsheet in that language reads."""

    def cell(number: Decimal) -> str:
        plain = Decimal(number)  # an angle in decimal degrees
        if -5 < plain.adjusted() < 9:
            return write_number(plain, lang)
        return f"{plain:E}".replace(".", "," if lang == "fr" else ".")

    series = [(node, numbers) for node, numbers in table.series if numbers]
    headings = [node.symbol.typed + (f" ({node.unit})" if node.unit.factors else "") for node, _ in series]
    length = max(len(numbers) for _, numbers in series)
    rows = [[cell(numbers[i]) if i < len(numbers) else "" for _, numbers in series] for i in range(length)]
    return "\n".join("\t".join(row) for row in [headings, *rows])
