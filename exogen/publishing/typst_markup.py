"""Markdown as Typst. Every piece of text goes in as a string, so that none of it is read as markup."""

import re
from functools import cache, lru_cache
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from exogen.authoring.statement import Image, Passage, Table
from exogen.messages import typeset
from exogen.metrology.writing import Written
from exogen.notices import Notice
from exogen.publishing import tables, typst_math
from exogen.publishing.typst_math import string

_SHORT = 45
# A paragraph of two figures or more, and nothing else.
_FIGURES = re.compile(r'(?:(?:§¶\d+§|§§[^§]+§§)(?:#" +";| )*){2,}')
_WRAPPERS = {
    "strong": "strong",
    "em": "emph",
    "blockquote": "quote(block: true)",
    "heading": "heading(level: 2)",
}


class Markup:
    """Converts the passages of one document, and gathers the pictures that it needs."""

    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.files: dict[str, bytes] = {}

    def markdown(self, text: str) -> str:
        return self.passage(Passage(text))

    def passage(self, passage: Passage) -> str:
        def fill(match: re.Match[str]) -> str:
            if match[3]:
                assert passage.source is not None
                return self.file(passage.source.picture(match[3]))
            filling = passage.fillings[int(match[2])]
            if isinstance(filling, Written):
                number = typst_math.number(filling, self.lang)
                return f"#box(${number}$);" if match[1] else number
            if not match[1]:
                raise ValueError(Notice("exercise.table-in-formula"))
            return self.table(filling) if isinstance(filling, Table) else self.figure(filling)

        return re.sub(r"§(¶)?(\d+)§|§§([^§]+)§§", fill, _convert(passage.markdown, self.lang))

    def table(self, table: Table) -> str:
        strips = tables.strips(table, self.lang)
        width = len(strips[0][0].cells)
        rows = [
            f"(${typst_math.convert(row.heading, self.lang)}$, {', '.join(map(_cell, row.cells))})"
            for strip in strips
            for row in strip
        ]
        return f"#readings({width}, {len(strips[0])}, {', '.join(rows)});"

    def figure(self, image: Image) -> str:
        return f"#drawing({self.svg(image.svg())});"

    def svg(self, drawing: str) -> str:
        """The name under which Typst finds the drawing."""
        return self._add(drawing.encode(), ".svg")

    def file(self, path: Path) -> str:
        return f"#drawing({self._add(path.read_bytes(), path.suffix.lower())});"

    def _add(self, content: bytes, suffix: str) -> str:
        name = f"figure-{len(self.files)}{suffix}"
        self.files[name] = content
        return string(name)


def _cell(text: str) -> str:
    """An empty one has room for handwriting."""
    return string(text) if text else "box(width: 11.5mm, height: 4.5mm)"


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark", {"html": False}).enable("table").use(dollarmath_plugin, double_inline=True)


@lru_cache(maxsize=4096)
def syntax_tree(markdown: str) -> SyntaxTreeNode:
    return SyntaxTreeNode(_parser().parse(markdown))


def formulas(markdown: str) -> list[str]:
    return [node.content for node in syntax_tree(markdown).walk() if node.type.startswith("math")]


@lru_cache(maxsize=4096)
def _convert(markdown: str, lang: str) -> str:
    """Slots in running text come out as §¶i§, those in a formula as §i§, and a picture as §§file§§."""
    return _render(syntax_tree(markdown), lang).strip()


def _render(node: SyntaxTreeNode, lang: str) -> str:
    kind = node.type
    if kind == "text":
        parts = re.split(r"§(\d+)§", typeset(node.content, lang))
        return "".join(f"§¶{part}§" if i % 2 else f"#{string(part)};" for i, part in enumerate(parts) if part)
    if kind.startswith("math"):
        body = typst_math.convert(node.content.strip(), lang)
        if kind == "math_inline":
            if r"\displaystyle" in node.content:
                return f"#tall($display({body})$);"
            # A short formula that holds a reading is not broken over two lines.
            return f"#box(${body}$);" if "§" in body and len(node.content) < _SHORT else f"${body}$"
        return f"#align(center, block(fit($display({body})$)));\n\n"
    if kind in ("code_inline", "fence", "code_block"):
        return f"#raw({string(node.content.rstrip())}, block: {str(kind != 'code_inline').lower()});"
    if kind == "image":
        return f"§§{node.attrs['src']}§§"
    if kind in ("softbreak", "hardbreak", "hr"):
        return {"softbreak": " ", "hardbreak": "#linebreak();", "hr": "#line(length: 100%);"}[kind]
    if kind == "table":
        rows = [row for section in node.children for row in section.children]
        cells = ", ".join(f"[{_render(cell, lang)}]" for row in rows for cell in row.children)
        return f"#align(center, table(columns: {len(rows[0].children)}, {cells}));\n\n"
    children = [_render(child, lang) for child in node.children]
    if kind in ("bullet_list", "ordered_list"):
        items = ", ".join(f"[{child.strip()}]" for child in children)
        return f"#{'list' if kind == 'bullet_list' else 'enum'}({items});\n\n"
    inner = "".join(children)
    if kind in _WRAPPERS:
        return f"#{_WRAPPERS[kind]}[{inner}];"
    if kind == "paragraph":
        return f"#side-by-side[{inner}];\n\n" if _FIGURES.fullmatch(inner) else inner + "\n\n"
    return inner
