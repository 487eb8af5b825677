"""The `answer` calls in one cell's source, which need not be valid Python."""

import re
from dataclasses import dataclass, field

from exogen.messages import Explained
from grader.submissions.arguments import GARBLED, QUOTES, STRING, Argument, read_argument

# With a letter in the exercise's name, or the array `[9.87]` would pass for an echo.
QUESTION = r"[\d_-]{0,40}[^\W\d_][\w-]{0,100}\.[\w-]{1,100}"
MOST_CALLS = 5000

_NAME = r"(?i:answer|anwser|awnser|anwer|aswer|anser|r[ée]ponse)"
_OPENING = rf"(?<![\w.]){_NAME}[ \t]{{0,9}}(?:=[ \t]{{0,9}})?\("
# Looked for in every cell, so kept to what is quick to find.
_HINTS = ("swer", "SWER", "wser", "nser", "nwer", "ponse", "SHEET")
# The lookahead on each token's first sign makes the search several times faster.
_TOKEN = re.compile(
    r"(?=[#\"'\\daArRS])(?:"
    rf"(?P<comment>#.*)|(?P<string>{STRING})|\\[\s\S]|(?P<definition>def[ \t]{{1,9}}{_NAME}\b)"
    rf"|(?P<call>{_OPENING})|(?P<sheet>(?<![\w.])SHEET[ \t]{{0,9}}(?::[ \t]?str[ \t]?)?=(?!=)))"
)
_GAP = r"(?:\s|#.*\n){0,200}"
_FIRST = re.compile(
    rf"{_GAP}(?:question\s*=\s*)?(?:[rf]?(?P<open>[{QUOTES}]{{1,3}})\s?)?(?P<id>{QUESTION})(?![\w.-])"
    rf"(?P<close>\s?(?:\"\"\"(?=\s*,)|[{QUOTES}]))?{_GAP}(?P<comma>[,;:=])?"
)
# Any other first argument that is written out: a changed id, a number, or the answer itself.
_OTHER_FIRST = re.compile(
    rf"{_GAP}(?:question\s*=\s*)?(?:r?\"(?P<double>[^\"\n]{{0,300}})\"|r?'(?P<single>[^'\n]{{0,300}})'"
    rf"|(?P<number>\d{{1,2}}\.\d{{1,2}})(?=\s{{0,9}},\s{{0,9}}[rf]?[\"']))\s{{0,80}}(?:,|(?=\)))"
)
_KEYWORD = re.compile(r"\s*texte?\s*=(?!=)")
_LAST = re.compile(rf",\s*question\s*=\s*[{QUOTES}]({QUESTION})[{QUOTES}][\s,]*$")
_INSIDE = re.compile(
    rf"(?P<comment>#.*)|{STRING}|\\[\s\S]|“[^“”\"\n]*[”\"]|«[^«»\n]*»|(?P<next>{_OPENING})"
    r"|(?P<open>[(\[{])|(?P<close>[)\]}])"
)
_MOST_TOKENS = 2000
_LINE_OF_CALL = re.compile(rf"\n{_OPENING}")
_ENDS_CALL = re.compile(r"[\s,]*\)")
_QUOTE_THEN_BRACKET = re.compile(r"[\"”»][ \t]{0,9}\)[ \t]{0,9}$", re.MULTILINE)
_STRAY_TEXT = re.compile(rf"(?![ \t]*(?:(?:if|else|for|and|or)\b|{_OPENING}))[^\w\n#;,)\]}}`]{{0,20}}\w.{{0,200}}")
_NUMBER_BELOW = re.compile(rf"[ \t]{{0,80}}\n\s{{0,80}}[({QUOTES}-]{{0,3}}\d.{{0,200}}")
_QUOTED_QUESTION = re.compile(rf"[\"']({QUESTION})[\"']")
_BLOCK = re.compile(r"(if|elif|else|except|case|for|while|def|try|with|class)\b")
_BRANCHES = ("if", "elif", "else", "except", "case")
_INLINE_BRANCH = re.compile(r"\b(?:if|else|and|or)\b")
_INLINE_BLOCK = re.compile(r"\b(?:for|lambda)\b")
# Stands for a call in `Cell.code`.
_MARK = "\0"


@dataclass
class Call:
    question: str
    argument: Argument
    source: str
    span: tuple[int, int]
    starts_line: bool = False
    # In a loop, a function or any other block: it may run any number of times.
    nested: bool = False
    # Under a condition: only running the code tells whether it counts.
    conditional: bool = False


@dataclass
class Cell:
    calls: list[Call] = field(default_factory=list)
    # What follows each `SHEET =`.
    sheets: list[str] = field(default_factory=list)
    # Whether a call names its question through a variable.
    indirect: bool = False
    # Other strings that look like a question's id.
    mentions: list[str] = field(default_factory=list)
    # The source without its comments, its strings' contents and its calls.
    code: str = ""


def worth_scanning(source: str) -> bool:
    return any(hint in source for hint in _HINTS)


def scan(source: str) -> Cell:
    source = source.replace(_MARK, " ")
    cell, code, position, tried = Cell(), [], 0, 0
    while token := _TOKEN.search(source, position):
        code.append(source[position : token.start()])
        position = token.end()
        if token.lastgroup == "call":
            if (tried := tried + 1) > MOST_CALLS:
                raise Explained("submissions.too_many_answers", {"limit": MOST_CALLS})
            position, found = _read_call(source, token, cell)
            code.append(_MARK if found else token[0])
        elif token.lastgroup == "string":
            if mention := _QUOTED_QUESTION.fullmatch(token[0]):
                cell.mentions.append(mention[1])
            code.append('""')
        elif token.lastgroup == "sheet":
            cell.sheets.append(re.split(r"[\n#;]", source[position : position + 80])[0].strip())
        elif token.lastgroup is None and token[0] != "\\\n":
            code.append(" ")
        elif token.lastgroup == "definition":
            code.append("def _")
    cell.code = "".join(code) + source[position:]
    if cell.calls:
        _place(cell)
    return cell


def _read_call(source: str, opening: re.Match[str], cell: Cell) -> tuple[int, bool]:
    """Add the call to the cell if it names its question. Gives where to read on, and whether it did."""
    first = _FIRST.match(source, opening.end())
    if first and (first["comma"] or first["open"]) and not source.startswith(("+", "%", "{"), first.end()):
        question = first["id"]
        text, end = _rest_of_call(source, first.end())
        # Without quotes it may be an id whose quotes were lost, or an attribute.
        cell.indirect |= not first["open"]
        typed_in_id = not first["close"] and first["comma"] != ","
    elif other := _OTHER_FIRST.match(source, opening.end()):
        question, typed_in_id = other["double"] or other["single"] or other["number"] or "", False
        text, end = _rest_of_call(source, other.end())
    else:
        keyword = _KEYWORD.match(source, opening.end())
        text, end = _rest_of_call(source, opening.end()) if keyword else ("", 0)
        if not (last := _LAST.search(text)):
            cell.indirect |= "=" not in opening[0]
            return opening.end(), False
        question, text, typed_in_id = last[1], text[: last.start()], False
    if keyword := _KEYWORD.match(text):
        text = text[keyword.end() :]
    argument = GARBLED if typed_in_id else read_argument(text)
    stray = _STRAY_TEXT.match(source, end)
    if not stray and argument == Argument("typed"):
        stray = _NUMBER_BELOW.match(source, end)
    shown = source[opening.start() : stray.end() if stray else end]
    cell.calls.append(Call(question, GARBLED if stray else argument, shown.strip(), (opening.start(), end)))
    return end, True


def _rest_of_call(source: str, start: int) -> tuple[str, int]:
    """The text from `start` to the call's closing bracket, without comments, and where the call ends."""
    pieces, kept, depth, stop = [], start, 0, len(source)
    for count, token in enumerate(_INSIDE.finditer(source, start)):
        if token.lastgroup == "next" or count > _MOST_TOKENS:
            stop = token.start()
            break
        # Triple quotes left open run on to those of a later call.
        if (swallowed := _LINE_OF_CALL.search(token[0])) and not _ENDS_CALL.match(source, token.end()):
            stop = token.start() + swallowed.start()
            break
        if token.lastgroup == "comment":
            pieces.append(source[kept : token.start()])
            kept = token.end()
        elif token.lastgroup == "open":
            depth += 1
        elif token.lastgroup == "close" and depth:
            depth -= 1
        elif token[0] == ")":
            return "".join(pieces) + source[kept : token.start()], token.end()
    text, length = _unclosed(source[start:stop])
    return text, start + length


def _unclosed(rest: str) -> tuple[str, int]:
    """The same for a call that lacks its bracket, or whose bracket a stray quote hides."""
    start = len(rest) - len(rest.lstrip())
    if "\n" in rest[:start] and not rest[start:].startswith(tuple(QUOTES)):
        return "", 0
    line = rest[start:].partition("\n")[0]
    end = start + len(line)
    text = re.split(rf"(?<=[\s){QUOTES}])#", line, maxsplit=1)[0].rstrip()
    if text.endswith(")") and text.count(")") > text.count("("):
        return text[:-1], end
    whole = _INSIDE.match(rest, start)
    if whole and whole.end() > end and whole[0].startswith(('"""', "'''")):
        return whole[0], whole.end()
    left_open = text.startswith(('"""', "“", "«")) or (text.startswith('"') and text.count('"') % 2)
    if left_open and not text[3:].endswith(('"""', "”", "»")):
        if closing := _QUOTE_THEN_BRACKET.search(rest, end):
            return rest[start : closing.start() + 1], closing.end()
        if text.startswith('"""'):
            return rest.rstrip().removesuffix(")"), len(rest)
    # What goes on below may be part of the answer: leave it whole, to be computed or reviewed.
    if text.endswith(("+", "%", "(", "\\")) or rest[end:].lstrip().startswith((*QUOTES, "+", ".", 'f"')):
        return rest, len(rest)
    return text, end


def _place(cell: Cell) -> None:
    """Tell each call which blocks it stands in, from the indentation alone."""
    calls = iter(cell.calls)
    blocks: list[tuple[int, bool]] = []  # the indentation of each open block, and whether it is conditional
    for line in cell.code.split("\n"):
        words = line.lstrip()
        # A bracket that closes a long condition belongs to the line that opened it.
        if not words or words[0] in ")]":
            if _MARK not in words:
                continue
        else:
            indent = len(line[: -len(words)].expandtabs(4))
            while blocks and blocks[-1][0] >= indent:
                blocks.pop()
            if (block := _BLOCK.match(words)) and (":" in words or words.count("(") > words.count(")")):
                blocks.append((indent, block[1] in _BRANCHES or bool(blocks and blocks[-1][1])))
        if count := words.count(_MARK):
            conditional = bool((blocks and blocks[-1][1]) or _INLINE_BRANCH.search(words))
            nested = conditional or bool(blocks or _INLINE_BLOCK.search(words))
            starts_line = words.lstrip("`> ").startswith(_MARK)
            for _ in range(count):
                call = next(calls)
                call.nested, call.conditional, call.starts_line = nested, conditional, starts_line
