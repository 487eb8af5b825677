"""Which of an answer's statements is the student's conclusion.

The rules go by words, names and units. None sees the expected number, so none can favour the number that scores best.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from exogen.metrology.units import ONE, Unit
from grader.notation.errors import unreadable
from grader.notation.labels import Fit, Kind, Label, fit
from grader.notation.sentences import Link
from grader.notation.statements import Statement, other_units

Statements = list[Statement]


class Wanted(NamedTuple):
    unit: Unit | None
    label: Label | None
    takes_result: bool

    def fit(self, statement: Statement) -> Fit:
        return fit(statement.label, self.label) if statement.label and self.label else Fit.OTHER

    def is_foreign(self, statement: Statement) -> bool:
        """Whether its unit, or its lack of one, makes it another quantity."""
        if self.unit is None or not statement.readings:
            return False
        return not self.unit.is_like(statement.unit or ONE)


def conclusion(found: Statements, wanted: Wanted) -> Statement:
    """The one statement that the rules leave. A rule that would leave none is passed over."""
    for rule in RULES:
        if len(found) > 1:
            found = rule(found, wanted) or found
    if len(found) > 1:
        refusals = [statement.refusal for statement in found if statement.refusal]
        raise next((why for why in refusals if why.key == "notation.denied"), unreadable("several"))
    (only,) = found
    if only.refusal:
        raise only.refusal
    if only.link is Link.AGAINST:
        raise unreadable("qualified")
    return only


def _restated(found: Statements, wanted: Wanted) -> Statements:
    """A number said again, rounded or converted, replaces the first: `u = 0,0412 mL donc 0,05 mL`.

    But `(58.4 ± 1.0) m/s, i.e. 210 km/h` keeps the first, which says more.
    """
    kept = found[:1]
    for later in found[1:]:
        earlier = kept[-1]
        if not (_restates(later, earlier) and later.agrees_with(earlier)):
            kept.append(later)
        elif later.link is Link.NEXT and not later.is_announced and _only_adds_digits(later, earlier):
            kept += [later] if later.label else []
        elif later.is_result or not earlier.is_result:
            readings = (*later.readings, *other_units(earlier.readings, later.readings[0]))
            link = later.link if earlier.is_aside and later.link is Link.THEREFORE else earlier.link
            kept[-1] = replace(later, link=link, label=earlier.label or later.label, readings=readings)
    return kept


def _restates(later: Statement, earlier: Statement) -> bool:
    if later.link is Link.OR:
        return not earlier.is_aside and later.unit != earlier.unit and None not in (later.unit, earlier.unit)
    if later.is_aside or earlier.link is Link.AGAINST:
        return False
    if later.label and earlier.label:
        return fit(later.label, earlier.label) >= Fit.SHORT
    return later.link is not Link.NEXT or later.has_words


def _only_adds_digits(later: Statement, earlier: Statement) -> bool:
    """As in `0,05 mL, la calculatrice donne 0,041 mL`."""
    one, other = later.readings[0], earlier.readings[0]
    if later.is_result != earlier.is_result or not (one.digits and other.digits):
        return False
    return one.digits[0] > other.digits[-1]


def _no_alternative(found: Statements, wanted: Wanted) -> Statements:
    """`3,2 ou 3,4` concludes nothing, even with the second in brackets."""
    if any(statement.link is Link.OR and not wanted.is_foreign(statement) for statement in found[1:]):
        raise unreadable("several")
    return found


def _not_a_condition(found: Statements, wanted: Wanted) -> Statements:
    """`k = 2`, `95 %` and `3 c.s.` only say how a number is given, unless the question asks for k."""
    return [statement for statement in found if not statement.is_condition or wanted.fit(statement) is Fit.EXACT]


def _not_compared_with(found: Statements, wanted: Wanted) -> Statements:
    """In `43 Ω, proche de 50 Ω`, the second is someone else's number."""
    return [statement for statement in found if statement.link is not Link.AGAINST]


def _not_the_working(found: Statements, wanted: Wanted) -> Statements:
    """In `u = 0,5/√22 donc u = 0,11 mL`, a calculation leads to the number that follows it."""
    last = max(
        (rank for rank, statement in enumerate(found) if statement.readings and not statement.is_aside), default=0
    )

    def is_working(statement: Statement) -> bool:
        why = statement.refusal.key if statement.refusal else ""
        # "5,2 divisions donc 26 ms"
        is_converted = why == "notation.unknown-unit" and found[last].link is Link.THEREFORE and not found[last].label
        # "10λ = 8,4 cm donc λ = 8,4 mm"
        leads_to_it = found[last].link is Link.THEREFORE and wanted.fit(found[last]) is Fit.EXACT
        is_equation = why not in ("", "notation.denied") and leads_to_it and statement.label is None
        return why == "notation.calculation" or is_converted or is_equation

    return [statement for rank, statement in enumerate(found) if rank >= last or not is_working(statement)]


def _of_the_dimension(found: Statements, wanted: Wanted) -> Statements:
    """Asked for a speed, `d = 145 m, t = 2,5 s, 58 m/s` has one. Bare numbers in a row are guesses, and all stay.

    So does a last statement that may be the answer with a wrong unit: `c_0 = 0,1 mol/L donc c = 0,036 mol`.
    """

    def may_be_meant(statement: Statement) -> bool:
        if statement.is_aside or (statement.link is Link.THAT_IS and statement.unit):
            return False
        # "5 % de 680 = 34 donc R = 646 Ω"
        last = found[-1]
        if last.link is Link.THEREFORE and wanted.fit(last) is Fit.EXACT and not wanted.is_foreign(last):
            return False
        if statement.label and statement.label.head:
            return statement is found[-1] and (wanted.fit(statement) > Fit.OTHER or _is_concluded(statement, wanted))
        return not statement.has_words or (statement is found[-1] and statement.link is Link.THEREFORE)

    # An aside does not become the answer because the answer's unit is wrong.
    if all(wanted.is_foreign(s) or (s.is_aside and not wanted.fit(s)) for s in found):
        return found
    return [s for s in found if not wanted.is_foreign(s) or may_be_meant(s) or wanted.fit(s) >= Fit.SHORT]


def _is_concluded(statement: Statement, wanted: Wanted) -> bool:
    return statement.link is Link.THEREFORE and wanted.label is None


def _whole_result(found: Statements, wanted: Wanted) -> Statements:
    """Asked for a result, `V = 99,302 mL, s = 0,5 mL, (99,30 ± 0,11) mL` has one that is whole.

    A result that is named as another quantity is only data: `L = (1,00 ± 0,01) m donc T = 2,0 s`.
    """
    results = [statement for statement in found if statement.is_result and not statement.is_aside]
    if not (wanted.takes_result and results):
        return found

    def is_step(statement: Statement) -> bool:
        if statement.is_result or statement.refusal:
            return False
        if any(statement.agrees_with(result) for result in results):
            return True
        is_earlier = found.index(statement) < found.index(results[-1])
        is_named = wanted.fit(statement) > wanted.fit(results[-1]) or wanted.fit(statement) is Fit.EXACT
        return is_earlier and statement.has_words and not is_named

    return [statement for statement in found if not is_step(statement)]


def _one_bound(found: Statements, wanted: Wanted) -> Statements:
    """Asked for one number, `1,493 s, donc [1,457 ; 1,493] s` only goes on to the interval that it bounds."""
    numbers = {reading.value for s in found for reading in s.readings if not reading.is_interval}

    def is_bounded(statement: Statement) -> bool:
        intervals = (
            (r.value, r.uncertainty) for r in statement.readings if r.is_interval and r.value and r.uncertainty
        )
        return any({centre - width, centre + width} & numbers for centre, width in intervals)

    return found if wanted.takes_result else [statement for statement in found if not is_bounded(statement)]


def _by_name(found: Statements, wanted: Wanted) -> Statements:
    """Asked for s, `s = 0,50 mL donc u = 0,11 mL` gives the first; asked for u(V), the second."""
    best = max(reversed(found), key=lambda statement: (wanted.fit(statement), not statement.is_aside))
    if not wanted.fit(best) or wanted.label is None:
        return found
    kind = wanted.label.kind

    def is_another(statement: Statement) -> bool:
        if statement.label is None:
            return found.index(statement) < found.index(best) and _is_its_value(statement, best)
        if wanted.fit(statement) >= wanted.fit(best):
            return False
        if found.index(statement) < found.index(best) and not best.is_aside:
            return True
        is_other_kind = not wanted.fit(statement) and statement.label.kind is not kind
        return is_other_kind or (wanted.fit(best) is Fit.EXACT and wanted.fit(statement) < Fit.SHORT)

    return [statement for statement in found if not is_another(statement)]


def _is_its_value(statement: Statement, named: Statement) -> bool:
    """As the first number of `15,50 °C avec u = 0,29 °C` is: far larger than the uncertainty that follows it."""
    if not (statement.readings and named.readings and named.label) or named.label.kind is Kind.VALUE:
        return False
    if statement.unit and named.unit and statement.unit != named.unit:
        return False
    value, margin = statement.readings[0].value, named.readings[0].value
    if value is None or margin is None or named.link is Link.BECAUSE:
        return False
    return statement.link is not Link.THEREFORE and abs(value) > 10 * margin


def _not_an_aside(found: Statements, wanted: Wanted) -> Statements:
    """`0,05 mL (arrondi de 0,041)` and `0,11 mL car s = 0,5 mL` give their first number.

    An aside that may be a second answer stays: `3,2 mL (3,4 mL)`, `0,5 mL pour une mesure et 0,1 mL pour dix`.
    """
    main = [statement for statement in found if not statement.is_aside]

    def is_rival(aside: Statement) -> bool:
        if any(aside.agrees_with(statement) for statement in main):
            return False
        # "1,475 ± 0,025 s avec t = 2,947"
        if wanted.is_foreign(aside) and all(s.is_result and not wanted.is_foreign(s) for s in main):
            return False
        if aside.refusal:
            return aside.refusal.key == "notation.unknown-unit" and wanted.fit(aside) >= Fit.SHORT
        if wanted.fit(aside) is Fit.EXACT:
            return all(wanted.fit(statement) < Fit.EXACT for statement in main)
        if wanted.fit(aside) is Fit.SHORT and aside.link is not Link.BECAUSE and not any(s.label for s in main):
            return True
        if any(not (aside.unit or ONE).is_like(s.unit or ONE) for s in main):
            return False
        if aside.link is Link.GIVEN:
            return not (aside.label and aside.label.head) or wanted.fit(aside) > max(map(wanted.fit, main), default=0)
        return not aside.has_words

    return [statement for statement in found if not statement.is_aside or is_rival(statement)] if main else found


def _after_therefore(found: Statements, wanted: Wanted) -> Statements:
    """In `a = 0,05 mL donc 0,029 mL`, the last follows from steps that have other names.

    `z = 3,2 donc z = 3,4` and `3,2 donc 3,4` remain two conclusions.
    """
    *steps, last = found
    if last.link not in (Link.THEREFORE, Link.THAT_IS):
        return found
    if not all(step.has_words and step.label != last.label and not step.refusal for step in steps):
        return found
    if wanted.label is None:
        return [last] if all(step.label for step in steps) else found
    best_step = max(map(wanted.fit, steps))
    if last.label is None:
        return [last] if all(step.label for step in steps) and best_step < Fit.SHORT else found
    return [last] if wanted.fit(last) >= max(Fit.FAMILY, min(best_step, Fit.SHORT)) else found


def _last_of_a_list(found: Statements, wanted: Wanted) -> Statements:
    """`u_1 = 0,03 mL ; u_2 = 0,04 mL ; réponse : 0,05 mL` ends on the answer, which says that it is."""
    *steps, last = found
    return [last] if last.is_announced and all(step.label and not step.is_announced for step in steps) else found


# Each rule sets aside statements that are not the conclusion, and the next works on what is left.
RULES: tuple[Callable[[Statements, Wanted], Statements], ...] = (
    _restated,
    _no_alternative,
    _not_a_condition,
    _not_compared_with,
    _not_the_working,
    _of_the_dimension,
    _whole_result,
    _one_bound,
    _by_name,
    _not_an_aside,
    _restated,
    _after_therefore,
    _last_of_a_list,
)
