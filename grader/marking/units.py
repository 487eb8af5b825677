"""A question that asks for base units takes only base units."""

import re

from exogen.metrology.units import BASE_UNITS, from_pint
from exogen.questions.base_units import BaseUnits
from grader.marking.asked import Asked
from grader.marking.follow_through import Trail
from grader.marking.judgement import Judgement
from grader.notation import read_units

# M·L²·T⁻², which would otherwise be read as molar, litre and tesla.
_DIMENSIONS = re.compile(r"[MLTI\W\d¹²³]+")


def mark_unit(question: BaseUnits, item: Asked, text: str, trail: Trail) -> Judgement:
    if _DIMENSIONS.fullmatch(text) and len(set(re.findall("[MLT]", text))) > 1:
        return Judgement(item.lang).tell("dimensions-for-units", "unit")
    units = [from_pint(unit) for unit in read_units(text, expect=str(question.unit), strict=True)]
    alike = [unit for unit in units if unit.dimension == question.unit.dimension]
    if any(all(symbol in BASE_UNITS.values() for symbol, _ in unit.factors) for unit in alike):
        return Judgement(item.lang, 1)
    return Judgement(item.lang).tell("not-base-units" if alike else "unit-dimension", "unit")
