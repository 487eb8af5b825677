"""Whether a text has the form of an answer to a question, right or wrong."""

import re
from decimal import Decimal

from exogen.assignment.sheet import Item
from exogen.metrology.units import from_pint
from exogen.questions.base_units import BaseUnits
from exogen.questions.choice import Choice
from exogen.questions.column import Column
from exogen.questions.formula import Formula
from exogen.questions.numeric import Numeric
from grader.notation import Reading, Sought, Unreadable, read_choice, read_formula, read_units, readings
from grader.notation.column import read_column

_LONGEST = 500
_NUMBER = re.compile(r"(?<![\w.,])\d{1,12}(?:[.,]\d{1,20})?(?:[eE][+-]?\d{1,2})?(?P<unit>\)? ?[^\W\d]| ?±| ?\+/?-)?")


def fits(item: Item, text: str) -> bool:
    """A whole answer: a result has its uncertainty, and a quantity a unit of the right dimension."""
    question = item.question
    if not text or len(text) > _LONGEST:
        return False
    try:
        if isinstance(question, Numeric):
            if has_unit(item) and not re.search(r"\d", text):
                return False
            sought = Sought(question.node.symbol.typed, is_result=question.uncertainty is not None)
            found = readings(text, expect=str(question.node.unit), sought=sought)
            return any(_is_whole(question, reading) for reading in found)
        if isinstance(question, Column):
            count = question.count(item.part.solution)
            return any(len(cells) == count for cells in read_column(text, expect=str(question.node.unit)))
        if isinstance(question, Choice):
            return bool(read_choice(text, item.words.options, question=item.wording))
        if isinstance(question, Formula):
            equations = read_formula(text, tuple(question.symbols), asked=question.node.symbol.typed)
            return any(len(equation.right.names) > 1 for equation in equations)
        if isinstance(question, BaseUnits):
            return not is_number(text) and bool(read_units(text, expect=str(question.unit)))
    except (Unreadable, ArithmeticError, ValueError):
        pass
    return False


def _is_whole(question: Numeric, reading: Reading) -> bool:
    if reading.value is None and reading.uncertainty is None:
        return False
    if question.uncertainty is not None and (reading.value is None or reading.uncertainty is None):
        return False
    if reading.unit is None:
        return not question.node.unit.factors
    return from_pint(reading.unit).is_like(question.node.unit)


def is_number(text: str) -> bool:
    """As Python prints a number, or an array of them."""
    return bool(re.fullmatch(r"(?:[\d\s.,+\[\]()-]|e[+-]?\d|np\.\w+|nan|inf)++", text))


def has_unit(item: Item) -> bool:
    return isinstance(item.question, Numeric) and bool(item.question.node.unit.factors)


def shows_the_key(item: Item, text: str) -> bool:
    """Whether a number in the text is the expected one, with too many figures for chance.

    For a key of 0.06225 mL: `0.0622`, or `0,062 mL`, but not `0.062` alone.
    """
    if not isinstance(item.question, Numeric) or item.obstacle:
        return False
    key = abs(item.part.solution.number(item.question.node))
    for found in _NUMBER.finditer(text[:_LONGEST]):
        number = Decimal(found[0].removesuffix(found["unit"] or "").replace(",", "."))
        _, digits, place = number.as_tuple()
        enough = len(digits) >= (2 if found["unit"] and has_unit(item) else 3)
        if enough and abs(float(number) - key) <= max(0.6 * 10.0 ** int(place), 1e-6 * key):
            return True
    return False
