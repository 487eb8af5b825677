"""What the second argument of an `answer` call says, read from its source. Nothing is evaluated."""

import ast
import builtins
import re
import warnings
from dataclasses import dataclass
from typing import Literal

# A Python string. One left open ends with its line, so that it hides nothing below.
STRING = "|".join(
    [rf"{q}{q}{q}[^{q}\\]*(?:(?:\\[\s\S]|{q}(?!{q}{q}))[^{q}\\]*)*{q}{q}{q}" for q in "\"'"]
    + [rf"{q}[^{q}\\\n]*(?:\\[\s\S][^{q}\\\n]*)*{q}?" for q in "\"'"]
)
DOUBLE_QUOTES = '"“”„«»″'
SINGLE_QUOTES = "'‘’`"
QUOTES = DOUBLE_QUOTES + SINGLE_QUOTES

# Python's parser is not given more: it is slow on long expressions, and no formula is that long.
_LONGEST_EXPRESSION = 5000
_LITERAL = re.compile(rf"(?i:(rf|fr|[rfu]))?({STRING})(?:\s|\\\n)*")
_PREFIX = re.compile(rf"(?i:rf|fr|[rfu])(?=[{DOUBLE_QUOTES}]|['‘].*['’]$)", re.DOTALL)
_EMPTY_QUOTES = re.compile(r"""(?:"{6}|""(?!")|''(?!'))(?!\s*(?:[+%*]|\.[a-z]|if\b))[\s,]*""")
_NUMBERS = re.compile(r"(?:[\d\s.,()]|\+-|\+/-|[eE][+-]?\d|\*\s*10\s*(?:\*\*|\^)[\s(]*[+-]?|(?<=\.10)[-^]-?)+")
_JOINED_BY_CODE = re.compile(rf"[{DOUBLE_QUOTES}] ?[+,%]|[+,] ?f?[{DOUBLE_QUOTES}]|' ?[+,%]|[+,] ?f?'")
_UNIT_OUTSIDE = re.compile(r'"([^"]*[\d)]) *" *([^\W\d][^"]*|[°%][^"]*)')
_ESCAPE = re.compile(
    r"""\\(?:
        (?P<same>[\\"'])
      | (?P<hex>x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5})
      | (?P<newline>(?<=[\w)]\\)n(?=u[(_][\w()]{1,20}\ ?=)|n(?!(?:u|um|e|eq|abla|ot|icefrac)(?![a-zA-Z])))
      | (?P<space>[tr](?![a-zA-Z]))
      | \n
    )""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Argument:
    """`unquoted` is computed if the notebook defines all its `names`, and otherwise means its own text."""

    kind: Literal["typed", "computed", "unquoted", "garbled"]
    text: str = ""
    names: frozenset[str] = frozenset()
    # Of an f-string: its fixed words, and the decimals that its fields ask for.
    words: tuple[str, ...] = ()
    decimals: tuple[int, ...] = ()

    def may_print(self, echo: str) -> bool:
        """False if the f-string was edited after it gave that echo: `f"{m:.3f} mL"` cannot give `9.9 mL`."""
        numbers = {len(digits) for digits in re.findall(r"\d[.,](\d+)", echo)}
        return all(word in echo for word in self.words) and (not numbers or numbers.issuperset(self.decimals))


GARBLED = Argument("garbled")
_COMPUTED = Argument("computed")


def read_argument(source: str) -> Argument:
    source = source.strip().removesuffix(",").rstrip()
    if not source:
        return Argument("typed")
    if literal := _literals(source):
        return literal
    if empty := _EMPTY_QUOTES.match(source):
        rest = source[empty.end() :]
        return _literals(rest) or _mended(rest)
    if len(source) > _LONGEST_EXPRESSION:
        return _mended(source)
    if _NUMBERS.fullmatch(source.lstrip("+-")) or source in ("True", "False"):
        return Argument("typed", source)
    return _expression(source) or _mended(source)


def _literals(source: str) -> Argument | None:
    """Read a run of well-formed strings."""
    if source.startswith("(") and source.endswith(")"):
        source = source[1:-1].strip()
    pieces, position, computed = [], 0, False
    while position < len(source):
        match = _LITERAL.match(source, position)
        if not match:
            return None
        prefix, string = (match[1] or "").lower(), match[2]
        width = 3 if string.startswith(('"""', "'''")) else 1
        body = string[width:-width]
        if len(string) < 2 or string[-1] != string[0] or (len(body) - len(body.rstrip("\\"))) % 2:
            return None
        if "f" in prefix:
            computed = computed or "{" in body.replace("{{", "")
            body = body.replace("{{", "{").replace("}}", "}")
        pieces.append(body if "r" in prefix else _unescape(body))
        position = match.end()
    return _template(source, "".join(pieces)) if computed else Argument("typed", "".join(pieces).strip())


def _template(source: str, text: str) -> Argument:
    if "{{" in source or "\\" in source or re.search(r"\{[^{}]*\{", text):
        return _COMPUTED
    words = tuple(re.sub(r"\{[^{}]*\}", " ", text).split())
    decimals = tuple(int(digit) for digit in re.findall(r":\.([1-9])[fe]\}", text))
    return Argument("computed", words=words, decimals=decimals)


def _unescape(body: str) -> str:
    """Undo the escapes that a program would write, and leave LaTeX's commands alone."""

    def replace(match: re.Match[str]) -> str:
        if match["hex"]:
            return chr(int(match["hex"][1:], 16))
        return match["same"] or ("\n" if match["newline"] else " " if match["space"] else "")

    if "\\" not in body:
        return body
    # JSON writes some characters as two surrogates.
    return _ESCAPE.sub(replace, body).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _expression(source: str) -> Argument | None:
    """Read one valid Python expression."""
    try:
        with warnings.catch_warnings(action="ignore"):
            call = ast.parse(f"f({source}\n)", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(call, ast.Call) or len(call.args) != 1 or call.keywords:
        return None
    (tree,) = call.args
    if "+-" in source and isinstance(tree, ast.BinOp) and isinstance(tree.right, ast.UnaryOp):
        # The student means ±, and Python would print the difference.
        return GARBLED
    if '"' in source or "'" in source:
        return _COMPUTED
    nodes = list(ast.walk(tree))
    names = {node.id for node in nodes if isinstance(node, ast.Name)}
    # Only a call makes a name one of Python's own: alone, `min` is a unit.
    called = {node.func.id for node in nodes if isinstance(node, ast.Call) and isinstance(node.func, ast.Name)}
    names -= {name for name in called if hasattr(builtins, name)}
    return Argument("unquoted", source, frozenset(names)) if names else _COMPUTED


def _mended(source: str) -> Argument:
    """Read what is not Python: plain words, and quotes that are curly, missing or one too many."""
    if prefix := _PREFIX.match(source):
        source = source[prefix.end() :]
        if "f" in prefix[0].lower() and "{" in source:
            # From Python 3.12 a field may hold the quotes of its own string.
            closed = len(source) > 1 and source[0] == source[-1] and source[0] in "\"'"
            return _COMPUTED if closed else GARBLED
    if len(source) <= _LONGEST_EXPRESSION and (outside := _UNIT_OUTSIDE.fullmatch(source)):
        return Argument("typed", _unescape(f"{outside[1]} {outside[2]}").strip())
    quotes = SINGLE_QUOTES if source.startswith(tuple(SINGLE_QUOTES)) else DOUBLE_QUOTES
    text = source.strip(quotes).strip()
    if any(quote in text for quote in DOUBLE_QUOTES + "'"):
        enclosed = source[0] in quotes and source[-1] in quotes
        only_apostrophes = not re.search(rf"[{DOUBLE_QUOTES}]|(?<!\w)'|'(?!\w)", text)
        if not only_apostrophes and (not enclosed or _JOINED_BY_CODE.search(text)):
            return GARBLED
    return Argument("typed", _unescape(text))
