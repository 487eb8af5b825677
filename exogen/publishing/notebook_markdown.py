"""A statement as the Markdown of a notebook."""

import base64
import re
from functools import lru_cache

from exogen.assignment.sheet import Item
from exogen.authoring.statement import Passage, Table
from exogen.messages import say, typeset
from exogen.metrology.writing import Written
from exogen.publishing import instructions, pdf, tables
from exogen.publishing.worksheet import listed_options

# What is not running text: code, a formula, a picture.
_NOT_TEXT = re.compile(r"(```.*?```|`[^`]*`|\$\$.+?\$\$|(?<!\\)\$.+?\$|!\[[^\]]*\]\([^)]*\))", re.DOTALL)
_SLOT = re.compile(r"§(\d+)§")


def escape(text: str) -> str:
    """A name or a title stays text: neither Markdown, HTML nor MathJax sees anything in it."""
    escaped = re.sub(r"[\\`*_{}\[\]<>#!|~&$]", lambda match: f"&#{ord(match[0])};", " ".join(text.split()))
    return re.sub("&#(36|92);", r"<span>&#\1;</span>", escaped)


def passage(source: Passage, lang: str, pictures: bool = True) -> str:
    def in_text(match: re.Match[str]) -> str:
        filling = source.fillings[int(match[1])]
        if isinstance(filling, Written):
            return f"${number_latex(filling, lang)}$"
        if isinstance(filling, Table):
            return _table(filling, lang)
        return _picture(filling.svg().encode(), ".svg", "") if pictures else ""

    def in_formula(match: re.Match[str]) -> str:
        filling = source.fillings[int(match[1])]
        assert isinstance(filling, Written)
        return number_latex(filling, lang)

    pieces = []
    for i, piece in enumerate(_NOT_TEXT.split(source.markdown)):
        if i % 2 == 0:
            pieces.append(_SLOT.sub(in_text, typeset(piece, lang)))
        elif picture := re.fullmatch(r"!\[(.*)\]\((.*)\)", piece, re.DOTALL):
            assert source.source is not None
            file = source.source.picture(picture[2])
            pieces.append(_picture(file.read_bytes(), file.suffix.lower(), picture[1]) if pictures else "")
        elif piece.startswith("$") and lang == "fr":
            pieces.append(_SLOT.sub(in_formula, re.sub(r"(?<=\d)[.,](?=\d)", "{,}", piece)))
        else:
            pieces.append(_SLOT.sub(in_formula, piece))
    return re.sub(r"^(#+) ", r"#\1 ", re.sub(r"\n{3,}", "\n\n", "".join(pieces)), flags=re.MULTILINE).strip()


def question(item: Item, pictures: bool = True) -> str:
    lang = item.lang
    label = (
        f"**{say(lang, 'worksheet.question', number=item.number)}** ({instructions.points_label(item.points, lang)})"
    )
    listed = listed_options(item).items()
    options = "\n".join(f"- **{letter})** {passage(text, lang, pictures)}" for letter, text in listed)
    hint = passage(Passage(item.question.hint(item.part.solution, lang)), lang)
    body = passage(item.prompt.body, lang, pictures)
    return "\n\n".join(filter(None, [f"{label} {body}", options, hint and f"*{hint}*"]))


def number_latex(written: Written, lang: str) -> str:
    body = r" \pm ".join(written.figures(lang)).replace(",", "{,}")
    if written.is_angle:
        return body.replace("°", r"^{\circ}").replace("′", "'").replace("″", "''")
    if written.uncertainty is not None:
        body = f"({body})"
    if written.power:
        body += rf" \times 10^{{{written.power}}}"
    return body + (rf"\ {written.unit.latex}" if written.unit.factors else "")


def _table(table: Table, lang: str) -> str:
    """With no empty cells: a student who filled them in would not be read."""
    blocks, filled = [], tuple((node, numbers) for node, numbers in table.series if numbers)
    for strip in tables.strips(Table(filled), lang) if filled else ():
        lines = [f"| ${row.heading}$ | {' | '.join(row.cells)} |" for row in strip]
        rule = "|---" * (len(strip[0].cells) + 1) + "|"
        blocks.append("\n".join([lines[0], rule, *lines[1:]]))
    if blank := [f"${node.symbol.latex}$" for node, numbers in table.series if not numbers]:
        blocks.append(f"*{say(lang, 'bench.type-below', names=', '.join(blank))}*")
    return "\n\n".join(blocks)


@lru_cache(maxsize=64)
def _picture(content: bytes, suffix: str, description: str) -> str:
    """Inline, since Colab does not display attachments."""
    if suffix == ".svg":
        content, suffix = pdf.compile_png(content), ".png"
    kind = suffix[1:].replace("jpg", "jpeg")
    return f"![{description}](data:image/{kind};base64,{base64.b64encode(content).decode()})"
