"""What a code cell holds beside its `answer` calls: words meant for the reader, and work."""

import ast
import re
import warnings
from collections.abc import Iterator
from typing import Literal, NamedTuple

from grader.submissions.arguments import STRING, read_argument

_LONGEST = 20_000
_COMMENT_OR_STRING = re.compile(rf"(?P<comment>#.*)|{STRING}")
# Neither an answer nor a start of one.
_SETTING_UP = re.compile(
    r"[%!]|(?:import|from|get_ipython|plt|try_function)\b"
    r"|(?:exec|statement|_sheet|\w+ ?= ?(?:reading|_given|read_file))\("
    r"|(?:pass|\.\.\.|return(?: None)?|print\(\)|[\s;,)]*)$"
)
_ANSWER_NAME = re.compile(r"(?:r[ée]p(?:onse)?|ans(?:wer)?|r[ée]sult(?:at)?|choi(?:x|ce)|verdict)[\d_]*", re.IGNORECASE)


class Line(NamedTuple):
    kind: Literal["comment", "remark", "literal", "name", "code"]  # a remark is a comment beside code
    text: str


def code_lines(source: str) -> list[Line]:
    """In the order written."""
    source = source[:_LONGEST]
    found: list[tuple[int, Line]] = []
    rows = source.split("\n")
    row = position = 0
    for token in _COMMENT_OR_STRING.finditer(source):
        row, position = row + source.count("\n", position, token.start()), token.start()
        if token["comment"]:
            rows[row] = rows[row].removesuffix(token[0])
            found.append((row, Line("remark" if rows[row].strip() else "comment", token[0].lstrip("# "))))
    rows = ["" if row.lstrip().startswith(("%", "!")) else row for row in rows]
    if tree := _parsed("\n".join(rows)):
        found += _statements(tree, rows)
    else:
        found += [(rank, line) for rank, row in enumerate(rows) for line in _alone(row)]
    found.sort(key=lambda ranked: (ranked[0], ranked[1].kind == "remark"))
    return [line for _, line in found if line.text.strip()]


def _parsed(source: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _alone(row: str) -> list[Line]:
    """A line of a cell that is not Python. One that is not Python by itself either is words: `V = 9,94 mL`."""
    if tree := _parsed(row.strip()):
        return [line for _, line in _statements(tree, [row.strip()])]
    if _SETTING_UP.match(row.strip()):
        return []
    return [Line("code" if row.startswith(("def ", "for ", "while ", "print")) else "literal", row.strip())]


def _statements(tree: ast.Module, rows: list[str]) -> Iterator[tuple[int, Line]]:
    for statement in tree.body:
        row = statement.lineno - 1
        text = "\n".join(rows[row : statement.end_lineno]).strip()
        if not _SETTING_UP.match(text) and not _is_stub(statement):
            yield row, _line(statement, text)


def _is_stub(statement: ast.stmt) -> bool:
    def does_nothing(inner: ast.stmt) -> bool:
        value = inner.value if isinstance(inner, ast.Expr | ast.Return) else None
        if isinstance(inner, ast.Expr):
            return isinstance(value, ast.Constant)
        return isinstance(inner, ast.Pass | ast.Return) and (value is None or ast.unparse(value) == "None")

    return isinstance(statement, ast.FunctionDef) and all(map(does_nothing, statement.body))


def _line(statement: ast.stmt, text: str) -> Line:
    match statement:
        case ast.Expr(ast.Name(name)):
            return Line("name", name)
        case ast.Expr(ast.Call(ast.Name("print"), [_], [])) if text.endswith(")"):
            written = text[text.index("(") + 1 : -1]
        case ast.Expr():
            written = text
        case ast.Assign([ast.Name(name)], ast.Constant(str())) if _ANSWER_NAME.fullmatch(name):
            written = text.partition("=")[2]
        case _:
            return Line("code", text)
    argument = read_argument(written)
    return Line("literal", argument.text) if argument.kind == "typed" else Line("code", text)
