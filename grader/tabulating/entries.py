"""The entry of each question of a sheet."""

from collections.abc import Iterable, Iterator, Sequence

from exogen.assignment.sheet import Item, Sheet
from exogen.graph.node import Node
from exogen.metrology.angles import Field, is_degrees
from exogen.metrology.units import Unit, parse_unit
from exogen.policy import Policy
from exogen.publishing.answer_table import Entry, Numbers
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice, letter
from exogen.questions.column import MOST_ROWS, Column
from exogen.questions.numeric import Numeric
from grader.marking.attempts import likely_units, units_meant
from grader.marking.judge import given_on
from grader.marking.missteps import is_power_of_ten, missteps_to
from grader.tabulating.lines import line_of, numbers_in

# Beside the key's, SI and those of the data: the units in use that are no power of ten apart.
_USUAL_UNITS = ("°C", "km/h", "min", "h", "eV")


def answer_table(sheet: Sheet) -> list[Entry]:
    """One entry for each question of the sheet, in order."""
    entries = []
    for rank, item in enumerate(sheet.items):
        earlier = [other for other in sheet.items[:rank] if other.part is item.part]
        entries.append(_entry(item, tuple(_may_follow(item, earlier)), sheet.settings.policy))
    return entries


def _may_follow(item: Item, earlier: Sequence[Item]) -> Iterator[str]:
    question = item.question
    if isinstance(question, Numeric) and question.form_only:
        return
    for other in earlier:
        # A choice with no data may say what the next one compares.
        is_method = other is earlier[-1] and not other.question.nodes and other.question.kind == question.kind
        betrayed = _betrayed(given_on(other.question))
        if any(is_method or not betrayed.isdisjoint(node.reads) for node in question.nodes):
            yield other.number


def _betrayed(given: Iterable[Node]) -> set[Node]:
    """An answer also tells how the steps behind it were done, and the same formula on other readings."""
    found = set[Node]()
    for node in given:
        found.update(node.reads, *(misstep.changes for misstep in missteps_to(node, shows_model=True)))
    return found


def _entry(item: Item, follows: tuple[str, ...], policy: Policy) -> Entry:
    question, solution = item.question, item.part.solution
    if isinstance(question, Numeric):
        return _numeric(item, follows, policy, question, question.written(solution).as_read().unit)
    if isinstance(question, Column) and question.count(solution) <= MOST_ROWS:
        return _numeric(item, follows, policy, question.row(0), question.node.unit)
    if isinstance(question, Choice):
        keys = item.words.options
        texts = {key: f"{letter(keys, key)})" if question.lists_options else key for key in keys}
        return Entry(item, follows, options={key: line_of(item, policy, text) for key, text in texts.items()})
    return Entry(item, follows, base_units=question.unit if isinstance(question, BaseUnits) else None)


def _numeric(item: Item, follows: tuple[str, ...], policy: Policy, question: Numeric, unit: Unit) -> Entry:
    node, numbers = question.node, numbers_in(unit, item, policy)
    size = item.part.solution.number(node)
    usual = (one for one in map(parse_unit, _USUAL_UNITS) if one.is_like(unit))
    arcs = [field.unit for field in Field] if is_degrees(node.unit) else []
    others: list[tuple[Unit, Numbers]] = []
    for written in (*likely_units(node), *usual, *arcs):
        if any(_is_multiple(written, known) for known in (unit, *(known for known, _ in others))):
            continue
        for meant, _ in units_meant(written, node, size):
            is_same = (meant.scale, meant.offset) == (unit.scale, unit.offset)
            is_keys = meant == node.unit  # an angle in degrees, whose key is written in minutes
            others.append((written, numbers if is_same else numbers_in(meant, item, policy, mistakes=is_keys)))
    # The hint of a column names its unit, so bare numbers need none.
    is_named = isinstance(item.question, Column)
    bare = units_meant(None, node, size, is_bare=True)
    bare_units = [(one, state == "right" or (is_named and one == unit)) for one, state in bare]
    return Entry(item, follows, numbers=numbers, other_units=others, bare_units=bare_units)


def _is_multiple(unit: Unit, other: Unit) -> bool:
    return unit.offset == other.offset and is_power_of_ten(unit.scale / other.scale)
