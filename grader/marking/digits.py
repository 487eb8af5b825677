"""Whether a number is written with the digits that the sheet asks for."""

from exogen.metrology.angles import is_arc, is_well_written
from exogen.metrology.rounding import place_of
from grader.marking.comparing import Comparison


def digits_fault(comparison: Comparison) -> str:
    """The name of the rule on digits that the answer breaks, if any."""
    return _in_result(comparison) if comparison.uncertainty else _in_quantity(comparison)


def _in_quantity(comparison: Comparison) -> str:
    question, attempt = comparison.question, comparison.attempt
    value, wanted = attempt.value, question.wanted_digits()
    if not wanted or value is None or not value.number or value.digits in wanted:
        return ""
    if value.place in question.other_places(comparison.solution, attempt.unit):
        return ""
    # 38°12′ is given to the minute, and 2′ or 1.5′ is an uncertainty as it is read off a goniometer.
    if is_arc(attempt.unit) and (value.digits <= 2 if question.node.is_uncertainty else value.place == 0):
        return ""
    # 21.5 °C is 294.7 K: across a change of zero it is the last place that is kept.
    moved = attempt.unit.offset != question.node.unit.offset
    return "" if moved and value.place == place_of(question.written(comparison.solution).value) else "count"


def _in_result(comparison: Comparison) -> str:
    question, attempt = comparison.question, comparison.attempt
    written, wanted = attempt.percent or attempt.uncertainty, question.wanted_digits()
    if written is None or attempt.uncertainty is None or attempt.value is None:
        return "incomplete"
    finest = question.resolution(comparison.solution, attempt.unit)
    if finest is not None and attempt.value.place < finest:
        return "instrument"
    in_minutes = is_arc(attempt.unit) and not attempt.percent
    if in_minutes and is_well_written(attempt.value.place, written.number, written.place):
        return ""
    if written.digits not in wanted and not (written.place == finest and written.digits < wanted[-1]):
        return "uncertainty-count"
    if not attempt.percent:
        return "" if attempt.value.place == written.place else "place"
    # Beside a percentage, the value ends where the uncertainty would.
    own = question.node.graph.convention.round_uncertainty(attempt.uncertainty.number, finest)
    spare = len(wanted) - 1
    places = {*comparison.expected.value.places, place_of(own)}
    return "" if any(0 <= attempt.value.place - place <= spare for place in places) else "place"
