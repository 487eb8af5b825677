"""A notebook's own readings: a literal from the source, anything else from the saved echo. Nothing is evaluated."""

import math
import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from exogen.own_readings.notebook_calls import MOST_VALUES
from exogen.own_readings.taken import NUMBER, Taken, shortened
from grader.submissions.arguments import QUOTES, STRING
from grader.submissions.models import SavedCell

ECHO = re.compile(r'\[reading ([\w.-]{1,200})\] \[([^\]\n]*)\] ?(?:"([^"\n]{0,100})")?')
_MOST_CALLS = 500
_TOKEN = re.compile(rf"#.*|{STRING}|(?<![\w.])(?P<call>reading[ \t]{{0,9}}\()")
_INSIDE = re.compile(rf"(?P<comment>#.*)|{STRING}|(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<comma>,)")
_QUOTED = re.compile(rf"[ru]?[{QUOTES}]([^\"“”«»\\]{{0,200}})[{QUOTES}]")
_KEYWORD = re.compile(r"(name|value|unit)\s*=(?!=)\s*")
_ARRAY = re.compile(r"(?:np|numpy)\.(?:as)?array\(\s*(.*[\])])\s*(?:,\s*(?:dtype\s*=\s*)?float\s*)?\)", re.DOTALL)
_LITERAL = re.compile(rf"{NUMBER}|(?:np\.|numpy\.)?(?i:nan|inf)")
_WITH_COMMA = re.compile(r"(?<![\w.,])[-+]?\d{1,30},\d{1,30}(?![\w.]|,\d)")
_PLAIN_VALUE = rf"{NUMBER}|\[[^\[\]]*\]|(?:np|numpy)\.array\(\s*\[[^\[\]]*\]\s*\)"
_CONVERTED = re.compile(rf"(.*[\d)])[ \t]{{0,9}}([*/]|[-+](?=[ \t]*273))[ \t]*({NUMBER})", re.DOTALL)
_OPERATIONS = {"*": operator.mul, "/": operator.truediv, "+": operator.add, "-": operator.sub}
# Python subtracts in `98.5 +- 0.3`, and stops at `98.5 cm`.
_NO_CODE = re.compile(rf"{NUMBER}[ \t]*(?:\+/?-[ \t]*{NUMBER}|[^\W\d]+)")
_ASSIGNED = re.compile(r"(\w+)[ \t]{0,9}=[ \t]{0,9}$")


@dataclass(frozen=True)
class _Call:
    name: str  # the reading's id; empty if it is not written out
    value: str
    unit: str | None  # its source
    variable: str
    nested: bool  # in a block: only its echo tells whether it ran


def read_readings(cells: Sequence[SavedCell]) -> dict[str, Taken]:
    """By id. Of several calls, the last that is not blank counts."""
    code = [cell for cell in cells if cell.is_code]
    calls = [list(_calls(cell.text)) if "reading" in cell.text else [] for cell in code]
    hidden_calls = any(call.nested or not call.name for own in calls for call in own)
    found: dict[str, Taken] = {}
    variables: dict[str, tuple[str, int]] = {}
    for rank, (cell, own) in enumerate(zip(code, calls, strict=True)):
        echoes = {echo[1]: _from_echo(echo) for echo in ECHO.finditer(cell.printed)}
        plain = [call for call in own if call.name and not call.nested]
        last = {call.name: call for call in plain}
        for call in plain:
            if taken := _taken(call, echoes.get(call.name) if call is last[call.name] else None):
                found = merged(found, {call.name: taken})
                variables[call.name] = call.variable, rank
        if hidden_calls:
            found = merged(found, {name: echo for name, echo in echoes.items() if name not in last})
    for name, (variable, rank) in variables.items():
        # Another exercise may give the same name to one of its own readings, further down.
        until = min((at for other, at in variables.values() if other == variable and at > rank), default=len(code))
        if variable and any(_changes(cell.text, variable) for cell in code[rank:until]):
            found[name].doubt = found[name].doubt or "changed"
    return found


def assigned_reading(cells: Sequence[str], variable: str) -> Taken | None:
    """What the code gives last to a reading's variable with no call, as in `T = np.array([1.98, 2.01])`."""
    pattern = re.compile(rf"^{re.escape(variable)}[ \t]*=[ \t]*({_PLAIN_VALUE})[ \t]*(?:#.*)?$", re.MULTILINE)
    values = [re.sub("#.*", "", found[1]) for cell in cells for found in pattern.finditer(cell)]
    taken = _taken(_Call("", values[-1], None, variable, nested=False), None) if values else None
    return taken and taken.model_copy(update={"doubt": "no-call"})


def merged(earlier: Mapping[str, Taken], later: Mapping[str, Taken]) -> dict[str, Taken]:
    """The later ones count, but answers may have been worked out from those that they replace."""
    whole = dict(earlier)
    for name, taken in later.items():
        before = whole.get(name)
        differs = before and before.values and not (_same_values(before, taken) and before.unit == taken.unit)
        whole[name] = taken.model_copy(update={"doubt": "several"}) if differs else taken
    return whole


def _calls(source: str) -> Iterator[_Call]:
    position = 0
    for _ in range(_MOST_CALLS):
        token = next((token for token in _TOKEN.finditer(source, position) if token["call"]), None)
        if token is None:
            return
        before = source[source.rfind("\n", 0, token.start()) + 1 : token.start()][-200:]
        arguments, position = _arguments(source, token.end())
        if before.strip() == "def" or not arguments:
            continue
        named = {found[1]: text[found.end() :] for text in arguments if (found := _KEYWORD.match(text))}
        plain = [text for text in arguments if not _KEYWORD.match(text)]
        if len(plain) >= 3 and _WITH_COMMA.fullmatch(number := f"{plain[1]},{plain[2]}"):
            plain[1:3] = [number.replace(",", ".")]  # as the notebook's own `reading` takes it
        given = dict(zip(("name", "value", "unit"), plain, strict=False)) | named
        if len(plain) > 3:
            given["value"] = ", ".join(plain[1:-1])
        quoted, assigned = _QUOTED.fullmatch(given.get("name", "")), _ASSIGNED.search(before)
        # The class notebook of a homework has a `reading` too, which takes an exercise and a name.
        if quoted is None or "." in quoted[1]:
            name, variable = quoted[1].strip() if quoted else "", assigned[1] if assigned else ""
            yield _Call(name, given.get("value", ""), given.get("unit"), variable, _is_nested(source, before))


def _is_nested(source: str, before: str) -> bool:
    """A space typed by accident at the start of a line opens no block."""
    indented = before[:1] in (" ", "\t") and bool(re.search(r":[ \t]*(?:#.*)?\n", source))
    return indented or bool(re.search(r"\b(?:if|else|for|lambda|def)\b", before))


def _arguments(source: str, start: int) -> tuple[list[str], int]:
    """Those of the call that opens before `start`, without comments, and where it ends."""
    arguments, pieces, kept, depth = [], [], start, 0
    for token in _INSIDE.finditer(source, start):
        ends = not depth and token.lastgroup in ("comma", "close")
        if ends or token.lastgroup == "comment":
            pieces.append(source[kept : token.start()])
            kept = token.end()
        if ends:
            arguments.append("".join(pieces).strip())
            pieces = []
            if token.lastgroup == "close":
                return arguments if arguments[-1] else arguments[:-1], token.end()
        else:
            depth += {"open": 1, "close": -1}.get(token.lastgroup or "", 0)
    # It is never closed, so it has not run either.
    return [*arguments[:1], source[start:].partition("\n")[0].partition(",")[2].strip()], len(source)


def _taken(call: _Call, echo: Taken | None) -> Taken | None:
    """None for a call that is still blank."""
    array = _ARRAY.fullmatch(call.value)
    value = array[1] if array else call.value
    is_list = value[:1] + value[-1:] in ("[]", "()")
    inside = value[1:-1].strip().removesuffix(",") if is_list else value
    if inside in ("", "None", "..."):
        return None
    quoted = _QUOTED.fullmatch(call.unit or "")
    unit = quoted[1].strip() if quoted else None
    typed = Taken(origin="typed", text=shortened(f"{call.value} {unit or ''}"), unit=unit)
    values = [text.strip() for text in inside.split(",", MOST_VALUES)]
    if is_list and _has_decimal_commas(inside):
        return typed.model_copy(update={"fault": "comma"})
    if len(values) > MOST_VALUES and _LITERAL.fullmatch(values[0]):
        return typed.model_copy(update={"fault": "too-many"})
    if all(map(_LITERAL.fullmatch, values)) and (is_list or len(values) == 1) and (quoted or call.unit is None):
        typed.values = [text.rpartition("p.")[2].removeprefix("numpy.") for text in values]
        if echo and not (_same_values(typed, echo) and echo.unit == unit):
            typed.doubt = "edited"
        return typed
    if _NO_CODE.fullmatch(inside):
        return typed.model_copy(update={"fault": "unreadable"})
    if echo is None or (quoted and echo.unit != unit):
        is_code = re.search(r"[*/(]|[^\W\d]\w*(?:\[|\.|$)|\d ?[-+]", inside) and not _QUOTED.match(inside)
        return typed.model_copy(update={"fault": "not-run" if is_code else "unreadable"})
    return echo.model_copy(update={"doubt": "edited"}) if _is_stale(echo, call) else echo


def _is_stale(echo: Taken, call: _Call) -> bool:
    """Only a literal that is converted as it is typed can tell, as in `np.array([19.8, 20.1]) / 10`."""
    found = _CONVERTED.fullmatch(call.value)
    if not (found and re.fullmatch(_PLAIN_VALUE, found[1]) and found[1][0] != "[" and float(found[3])):
        return False
    literal = _taken(replace(call, value=found[1], unit=None), None)
    if not (literal and literal.values and echo.values):
        return False
    now = [_OPERATIONS[found[2]](float(text), float(found[3])) for text in literal.values]
    saved = [float(text) for text in echo.values]
    return len(now) != len(saved) or not all(map(math.isclose, now, saved))


def _has_decimal_commas(listed: str) -> bool:
    """In `12,78, 12,86` and `12,78; 12,86` the spacing tells. In `12,78,12,86` only the sizes can."""
    return bool(_WITH_COMMA.search(listed) and re.search(r"\d,[ \t]+[-+]?\d|;|\d[ \t]+\d|\d,\n", listed))


def _from_echo(echo: re.Match[str]) -> Taken:
    unit = echo[3] and echo[3].strip()
    taken = Taken(origin="saved", text=shortened(f"[{echo[2]}] {unit or ''}"), unit=unit, keeps_zeros=False)
    values = [text.strip() for text in echo[2].split(",", MOST_VALUES)]
    if len(values) > MOST_VALUES or not all(_LITERAL.fullmatch(text.removeprefix("-")) for text in values):
        return taken.model_copy(update={"fault": "too-many" if len(values) > MOST_VALUES else "unreadable"})
    return taken.model_copy(update={"values": values})


def _same_values(one: Taken, other: Taken) -> bool:
    first, second = ([f"{float(text):.12g}" for text in taken.values] for taken in (one, other))
    return first == second


def _changes(source: str, variable: str) -> bool:
    """Whether the code drops, corrects or replaces its values. A conversion, as in `L = L / 100`, does not."""
    name = re.escape(variable)
    replaced = rf"(?:{name}\[|np\.(?:delete|append)\(|(?:np\.array\()?\[[-\d\s.,]{{1,2000}}\])"
    number = rf"{NUMBER}[ \t]*(?:#|$)"
    return bool(re.search(rf"^[ \t]*{name}(?:\[[^\]\n]*\] *=(?!=)| *= *(?:{replaced}|{number}))", source, re.MULTILINE))
