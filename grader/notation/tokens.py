"""Cutting a formula into symbols, which takes the exercise's names: `aP` is a product only if both exist."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from grader.notation.errors import unreadable
from grader.notation.sentences import closing
from grader.notation.symbols import spellings

# What the student writes, and its token in formula.lark.
_WORDS = {
    **dict.fromkeys(("√", "sqrt", "racine", "racine carree", "racine de", "racine carree de", "rac"), "@sqrt"),
    **{name: f"@{name}" for name in ("abs", "exp", "ln", "log", "log10", "cbrt", "radians")},
    **{"∛": "@cbrt", "fabs": "@abs", "log_10": "@log10", "lg": "@log10", "tg": "@tan", "deg2rad": "@radians"},
    **{name: f"@{name}" for name in ("sin", "cos", "tan")},
    **{arc + name: f"@a{name}" for arc in ("a", "arc") for name in ("sin", "cos", "tan")},
    **dict.fromkeys(("pi", "π"), "#pi"),
}
_MODULE = re.compile(r"\b(?:np|numpy|math|sp|sympy)\.(log\b)?")
_PYTHON_CALL = re.compile(r"\b(?:(?:np|numpy|math|sp|sympy)\.)?(hypot|square|pow|power|log)\(")
_NUMBER = re.compile(r"(?:\d+(?:(?!\.10\^)[.,]\d+)?|(?<![\w)])[.,]\d+)(?:[eE][-+]?\d+)?")
_SIGNS = {**{sign: sign for sign in "+-*/^()|%°"}, "[": "(", "]": ")", ".": "*"}
_SPACE = re.compile(r" (?=[-+*/^()\]_])|(?<=[-+*/^(\[_]) ")
_APPLIED = re.compile(r"[uUsσ]\([^\W\d][\w' ]*\)")
_SYMBOL = re.compile(r"\\?[\w']+(?:(?<=\b[uUsσ])\([\w' ]+\)|(?<=\b[uU]_\w)\([\w' ]+\))?|.")
_SQUARED_FIRST = re.compile(r"\b([uUsσ])\^(?:2|\(2\))(\([^\W\d][\w' ]*\))")  # u²(x)
_BARE_ROOT = re.compile(r"\^(1/[23])(?![.,]?\d)")  # nobody writes a first power
_MOST_PATHS = 3
_LOOSE = 1.4


class _Path(NamedTuple):
    cost: float
    tokens: tuple[str, ...]


class Lexicon(NamedTuple):
    """For each first letter, the spellings that start with it and their tokens."""

    names: tuple[str, ...]
    exact: dict[str, list[tuple[str, str]]]
    loose: dict[str, list[tuple[str, str]]]


@lru_cache(maxsize=256)
def lexicon(names: frozenset[str]) -> Lexicon:
    ordered = tuple(sorted(names))
    exact, loose = (
        {spelling: f"${ordered.index(name)}" for spelling, name in table.items()} for table in spellings(names)
    )
    capitals = {word: token for word, token in _WORDS.items() if len(word) > 1}
    return Lexicon(ordered, _by_initial(_WORDS | exact), _by_initial(capitals | loose))


def _by_initial(table: dict[str, str]) -> dict[str, list[tuple[str, str]]]:
    index: dict[str, list[tuple[str, str]]] = {}
    for spelling in sorted(table, key=lambda spelling: (-len(spelling), spelling)):
        index.setdefault(spelling[:1], []).append((spelling, table[spelling]))
    return index


def tighten(text: str) -> str:
    """Without Python's module names, nor the spaces that mean nothing, and with each exponent in its place."""
    text = _MODULE.sub(lambda found: "ln" if found[1] else "", _one_argument(text))
    text = _SPACE.sub("", text).strip()
    return _SQUARED_FIRST.sub(r"\1\2^2", _BARE_ROOT.sub(r"^(\1)", text))


def _one_argument(text: str) -> str:
    """Python's functions of several arguments, written out: `hypot(a, b)` is `√((a)^2+(b)^2)`."""
    for call in reversed(list(_PYTHON_CALL.finditer(text))):
        end = closing(text, call.end() - 1)
        arguments = _arguments(text[call.end() : end - 1])
        if call[1] == "hypot":
            plain = "√(" + "+".join(f"({argument})^2" for argument in arguments) + ")"
        elif call[1] == "square" and len(arguments) == 1:
            plain = f"({arguments[0]})^2"
        elif call[1] != "square" and len(arguments) == 2:
            plain = ("ln({})/ln({})" if call[1] == "log" else "({})^({})").format(*arguments)
        else:
            continue
        text = f"{text[: call.start()]}({plain}){text[end:]}"
    return text


def _arguments(text: str) -> list[str]:
    """A comma between two digits is a decimal mark, unless the first ends a name, as in `V1,2`."""
    found, start, depth = [], 0, 0
    for index, sign in enumerate(text):
        depth += (sign == "(") - (sign == ")")
        is_decimal = (
            re.search(r"(?<!\w)\d+$", text[:index]) and text[index + 1 : index + 2].isdigit() if sign == "," else True
        )
        if not depth and not is_decimal:
            found.append(text[start:index])
            start = index + 1
    return [*found, text[start:]]


def tokenize(text: str, known: Lexicon) -> list[tuple[str, ...]]:
    """The ways to cut a tightened text, with the fewest pieces first."""
    paths: dict[int, list[_Path]] = {0: [_Path(0, ())]}
    for start in range(len(text)):
        if start not in paths:
            continue
        here = _best(paths[start])
        for end, token, cost in _matches(text, start, known):
            added = (token,) if token else ()
            paths.setdefault(end, []).extend(_Path(path.cost + cost, path.tokens + added) for path in here)
    if len(text) not in paths:
        raise unreadable("unknown-symbol", symbol=_symbol_at(text, max(paths)))
    return [_pair_bars(path.tokens) for path in _best(paths[len(text)])]


def _best(paths: list[_Path]) -> list[_Path]:
    return paths if len(paths) == 1 else sorted(set(paths))[:_MOST_PATHS]


def _matches(text: str, start: int, known: Lexicon) -> Iterator[tuple[int, str, float]]:
    """The tokens that can start here: where each ends, and how far-fetched it is."""
    sign = text[start]
    if number := _NUMBER.match(text, start):
        yield number.end(), number[0].replace(",", "."), 0
    elif sign in _SIGNS or sign == " ":
        yield start + 1, _SIGNS.get(sign, ""), 0
    else:
        yield from _words(text, start, known)


def _words(text: str, start: int, known: Lexicon) -> Iterator[tuple[int, str, float]]:
    exact = [
        (start + len(spelling), token)
        for spelling, token in known.exact.get(text[start], ())
        if text.startswith(spelling, start) and _may_end(text, start + len(spelling), token)
    ]
    longest = exact[0][0] if exact else start
    applied = _APPLIED.match(text, start)
    for end, token in exact:
        # u(x) is one symbol, even when u is a name too.
        if not (applied and end < applied.end() and (text[start] == "u" or longest == applied.end())):
            yield end, token, 1
        if token[0] == "@":
            return
    if not exact and text.startswith("e^", start):
        yield start + 1, "#e", 1
        return
    loose = False
    for spelling, token in known.loose.get(text[start].lower(), ()):
        end = start + len(spelling)
        if end <= longest or text[start:end].lower() != spelling or not _may_end(text, end, token):
            continue
        if (applied and end < applied.end()) or (len(spelling) == 1 and _inside_word(text, start)):
            continue
        loose = True
        yield end, token, _LOOSE
    if not exact and not loose and _is_times(text, start):
        yield start + 1, "*", _LOOSE


def _may_end(text: str, end: int, token: str) -> bool:
    """V is not the start of V2 or of V_b, but √ may be that of √2."""
    following = text[end : end + 1]
    return token[0] == "@" or not (following in ("_", "'") or (following.isdigit() and text[end - 1] != ")"))


def _inside_word(text: str, start: int) -> bool:
    """Letters in the wrong case would make a product of any short word."""
    triples = (text[first : first + 3] for first in range(max(0, start - 2), start + 1))
    return any(len(triple) == 3 and triple.isascii() and triple.isalpha() for triple in triples)


def _is_times(text: str, start: int) -> bool:
    before, after = text[:start].rstrip()[-1:], text[start + 1 :].lstrip()[:1]
    return text[start] in "xX" and (before.isalnum() or before == ")") and (after.isalnum() or after in ("(", "√"))


def _symbol_at(text: str, position: int) -> str:
    return next(found[0] for found in _SYMBOL.finditer(text) if found.end() > position)


def _pair_bars(tokens: tuple[str, ...]) -> tuple[str, ...]:
    """A bar closes an absolute value if one is open and an operand has just ended."""
    if "|" not in tokens:
        return tokens
    paired: list[str] = []
    depth = 0
    for token in tokens:
        if token != "|":
            paired.append(token)
        elif depth and paired[-1][0] not in "+-*/^(<@":
            paired.append(">")
            depth -= 1
        else:
            paired.append("<")
            depth += 1
    return tuple(paired)
