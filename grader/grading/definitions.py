"""Finding the functions in a notebook's text, which may not parse. Every step takes time in proportion to it."""

import itertools
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

# No quantifier gives back what it has taken, and a string that is never closed still matches.
_NOT_CODE = re.compile(
    r'''\#[^\n]*+
    | (?P<long>"""|\'\'\') (?:[^"'\\]++ | \\.? | (?!(?P=long)).)*+ (?P<closed>(?P=long))?
    | (?P<short>["']) (?:[^"'\\\n]++ | \\.? | (?!(?P=short))["'])*+ (?P<ended>(?P=short))?''',
    re.VERBOSE | re.DOTALL,
)
_DEF = re.compile(r"[ \t]*+def[ \t]++(\w++)")
_ASSIGNMENT = re.compile(r"[ \t]*+(\w++)[ \t]*+(?::[^=\n]*+)?=(?!=)([ \t(]*+lambda\b)?")
_PUNCTUATION = re.compile(r"[][(){}:]")
_NOTHING = re.compile(r'(?:[\s;]++|[ru]?"++|\.\.\.|(?:pass|return|None|raise|NotImplementedError(?:\("*+\))?)(?!\w))*+')
_WORD = re.compile(r"\w++")
_NAME = re.compile(r"(?<![.\w])\w++")
_BINDING = re.compile(
    r"\b(?:def|class|as)[ \t]++(\w++)|\bimport\b[ \t]*+(\([^)]{0,500}|.{0,500})"
    r"|\b(?:for|del)\b([\w \t,()]{1,200}?)(?:\bin\b|$)"
    r"|(?:^|[;:])([\w \t,*()\[\]]{1,200}+)(?::[\w .\[\]]{1,40}+)?[-+/:]?=(?!=)",
    re.MULTILINE,
)
_PARAMETER = re.compile(r"(?:[(,*]|lambda)\s*+(\w++)")
_GOES_ON = re.compile(r"[ \t]|(?:else|elif|except|finally)\b")
_LITERAL = re.compile(r"[^=]*+=\s*+([-+]?(?:\d[\d_]*+\.?|\.\d)[\d_]*+(?:[eE][-+]?\d++)?)\s*+(?:#.*+)?")
# The characters read of one cell, and of a notebook. Code is far shorter: the rest is pasted data.
_LONGEST, _IN_ALL = 200_000, 1_000_000


@dataclass(frozen=True)
class Definition:
    name: str
    cell: int
    offset: int  # of the name, in its cell
    source: str
    uses: frozenset[str]
    is_function: bool  # otherwise an assignment, which may or may not be of a function
    is_stub: bool = False
    needs: frozenset[str] = frozenset()  # of the names that a function uses, those that are not its own


class Definitions:
    """What a notebook defines, outside its functions."""

    def __init__(self, cells: Sequence[str], wanted: Collection[str]) -> None:
        """The cells that mention a `wanted` name are read first, the shortest ahead."""
        self._cells = cells
        self._lengths: dict[int, int] = {}
        found: list[Definition] = []
        room = _IN_ALL if wanted else 0
        for index in sorted(range(len(cells)), key=lambda i: (not any(n in cells[i] for n in wanted), len(cells[i]))):
            text = cells[index][: min(room, _LONGEST)]
            room -= len(text)
            self._lengths[index] = len(text)
            found += _definitions(index, text)
        self._by_name: dict[str, list[Definition]] = {}
        for definition in sorted(found, key=lambda definition: definition.cell):
            self._by_name.setdefault(definition.name, []).append(definition)

    def written(self, name: str) -> list[Definition]:
        """The student's own versions, in order: none where the function is missing or was left as handed out."""
        filled = [d for d in self._by_name.get(name, ()) if not d.is_stub]
        return [d for d in filled if d.is_function] or [d for d in filled if name not in d.uses]

    def reached_from(self, name: str) -> set[str]:
        """Every word that a function uses, by itself or through others."""
        return self._through(name, lambda definition: definition.uses)

    def needed_by(self, name: str) -> set[str]:
        """The names that a function takes from the notebook, by itself or through other functions."""
        return self._through(name, lambda definition: definition.needs)

    def _through(self, name: str, names_of: Callable[[Definition], frozenset[str]]) -> set[str]:
        reached, waiting = {name}, [name]
        while waiting:
            for definition in self.written(waiting.pop()):
                waiting += names_of(definition) - reached
                reached |= names_of(definition)
        return reached - {name}

    def latest(self, name: str) -> Definition | None:
        """The student's last version, or else the stub."""
        found = self.written(name) or self._by_name.get(name)
        return found[-1] if found else None

    def literals(self, name: str) -> list[float]:
        """The numbers that a variable is given, if it is given nothing else."""
        found = [_LITERAL.fullmatch(definition.source) for definition in self._by_name.get(name, ())]
        return [float(match[1].replace("_", "")) for match in found if match] if all(found) else []

    def binds(self, name: str) -> bool:
        """Whether some cell may give that name a meaning."""
        statements = (code for cell in self.readable(self._cells) for _, _, code in blocks(cell))
        return any(bound_names(code) & {name, "*"} for code in statements)

    def readable(self, cells: Sequence[str]) -> list[str]:
        """What is read of each of the notebook's cells, or of others of the same lengths."""
        return [cell[: self._lengths[index]] for index, cell in enumerate(cells)]

    def without_stubs(self, names: Collection[str]) -> list[str]:
        """The cells, where a stub left behind has another name, so that it hides neither a function nor its error."""
        stubs = [d for name in names for d in self._by_name.get(name, ()) if d.is_stub]
        letters = {cell: list(self._cells[cell][:_LONGEST]) for cell in {stub.cell for stub in stubs}}
        for stub in stubs:
            letters[stub.cell][stub.offset : stub.offset + len(stub.name)] = "_" * len(stub.name)
        return ["".join(letters[i]) + cell[_LONGEST:] if i in letters else cell for i, cell in enumerate(self._cells)]


def blocks(cell: str) -> list[tuple[int, int, str]]:
    """A cell's outermost statements: where each starts and ends, and its text without comments or strings."""
    code = _NOT_CODE.sub(_blanked, cell[:_LONGEST])
    starts, decorated = [0], False
    for start, _ in _statements(code):
        if start and not decorated and not _GOES_ON.match(code, start):
            starts.append(start)
        decorated = code[start] == "@"
    return [(start, end, code[start:end]) for start, end in itertools.pairwise([*starts, len(cell)])]


def bound_names(statement: str) -> set[str]:
    """Those that it gives a meaning to, erring on the side of too many. "*" stands for a whole module's."""
    if head := _DEF.match(statement.lstrip()):
        return {head[1]}
    return _bound(statement)


def _bound(code: str) -> set[str]:
    names = set()
    for binding in _BINDING.finditer(code):
        targets = binding[binding.lastindex or 0]
        # In an open bracket it is a keyword argument.
        if binding[2] or targets.count("(") == targets.count(")"):
            names |= {"*"} if (binding[2] or "").startswith("*") else set(_WORD.findall(targets))
    return names


def _definitions(index: int, cell: str) -> Iterator[Definition]:
    code = _NOT_CODE.sub(_blanked, cell)
    for start, end in _statements(code):
        text = code[start:end]
        # A comment that ends the last line is shown with it.
        source = cell[start : end + len(cell[end : end + 200].partition("\n")[0])].strip()
        if head := _DEF.match(text):
            is_function, is_stub = True, bool(_NOTHING.fullmatch(_body(text)))
        elif (head := _ASSIGNMENT.match(text)) and (head[2] or text[0] not in " \t"):
            is_function, is_stub = bool(head[2]), False
        else:
            continue
        uses = frozenset(_WORD.findall(text, head.end()))
        own = _bound(text) | set(_PARAMETER.findall(text.removesuffix(_body(text))))
        needs = frozenset(_NAME.findall(text, head.end())) - own if is_function else frozenset()
        yield Definition(head[1], index, start + head.start(1), source, uses, is_function, is_stub, needs)


def _blanked(match: re.Match[str]) -> str:
    """As long as what it replaces. A docstring left open swallows code, and is not taken for a stub's."""
    filler = " " if match[0][0] == "#" else '"' if match["closed"] or match["ended"] else "?"
    return filler * len(match[0])


def _statements(code: str) -> Iterator[tuple[int, int]]:
    """Where each starts and ends. A `def` goes with its body, and ends any bracket that was left open."""
    start = end = place = depth = 0
    def_indent: int | None = None
    continued = False
    for line in code.split("\n"):
        if written := line.strip():
            indent, is_def = len(line) - len(line.lstrip()), bool(_DEF.match(line))
            in_body = def_indent is not None and indent > def_indent
            if not in_body and (is_def or not (depth or continued)):
                if end:
                    yield start, end
                start, depth, def_indent = place, 0, indent if is_def else None
            depth = max(0, depth + sum(map(line.count, "([{")) - sum(map(line.count, ")]}")))
            continued, end = written.endswith("\\"), place + len(line.rstrip())
        place += len(line) + 1
    if end:
        yield start, end


def _body(definition: str) -> str:
    """What follows the colon of the `def`, or all of it if there is none."""
    depth = 0
    for sign in _PUNCTUATION.finditer(definition):
        if sign[0] == ":" and not depth:
            return definition[sign.end() :]
        depth += (sign[0] in "([{") - (sign[0] in ")]}")
    return definition
