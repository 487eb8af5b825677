"""The flags on what a team measured. Their words hold nothing of the rest of the class, so a dismissal lasts."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from exogen.assignment.folder import Assignment
from exogen.assignment.results import Flag
from exogen.messages import say
from exogen.metrology.conventions import PRESETS
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.units import ONE
from exogen.metrology.writing import Written, write_result
from exogen.publishing.key_content import like_a_reading
from grader.bench.data import BenchData
from grader.bench.same_readings import MOST_NAMED, Twin, find_twins
from grader.bench.scatter import Scatter, too_small


@dataclass(frozen=True)
class DataFindings:
    """What only the whole class shows, by team."""

    twins: Mapping[str, Sequence[Twin]]
    too_small: Mapping[str, Sequence[Scatter]]

    @classmethod
    def of(cls, teams: Mapping[str, BenchData]) -> "DataFindings":
        twins = find_twins({team: data.readings for team, data in teams.items()})
        return cls(twins, too_small({team: data.scatters for team, data in teams.items()}))


def data_flags(owner: str, data: BenchData, findings: DataFindings, assignment: Assignment) -> Iterator[Flag]:
    lang = assignment.settings.language
    for id_, given in data.implausible.items():
        yield Flag(code="implausible-reading", detail=say(lang, "data.implausible", name=id_, given=given))
    for id_, outcome in data.outcomes.items():
        exercise = id_.partition(".")[0]
        is_explained = any(f"{exercise}.{name}" in data.implausible for name in outcome.readings)
        if outcome.is_far and outcome.reference is not None and not is_explained:
            found = write_value(outcome.value, outcome.u, outcome.unit, lang)
            reference = write_value(outcome.reference, outcome.reference_u, outcome.unit, lang)
            values = {"exercise": outcome.exercise, "symbol": outcome.symbol, "found": found, "reference": reference}
            yield Flag(code="far-from-reference", detail=say(lang, "data.far", **values))
    for scatter in findings.too_small.get(owner, ()):
        # What is left of a perfect fit is the noise of binary arithmetic.
        s = write_value(scatter.s if scatter.s > 1e-10 * scatter.size else 0, 0, scatter.unit, lang, digits=2)
        message = "data.small-residuals" if scatter.is_fit else "data.small-scatter"
        yield Flag(code="small-scatter", detail=say(lang, message, symbol=scatter.symbol, s=s))
    if twins := findings.twins.get(owner):
        sentences = [_twin(twin, assignment) for twin in twins[:MOST_NAMED]]
        if twins[MOST_NAMED:]:
            sentences.append(say(lang, "data.more-twins"))
        yield Flag(code="same-readings", detail=" ".join(sentences))


def _twin(twin: Twin, assignment: Assignment) -> str:
    lang = assignment.settings.language
    names = ", ".join(f"{student.name} ({student.id})" for student in assignment.owners[twin.team])
    readings = ", ".join(say(lang, f"data.how-{how}", name=id_) for id_, how in twin.readings.items())
    return say(lang, "data.twin", names=names, readings=readings)


def write_value(value: float, u: float, unit: str, lang: str, digits: int = 4) -> str:
    """With its standard uncertainty, or else with at most so many figures."""
    if u > 1e-10 * abs(value):
        written = like_a_reading(write_result(value, u, ONE, PRESETS["standard"]))
        return written.text(lang, unit).replace("-", "−")
    rounded = round_digits(to_decimal(value), digits)
    shortest = rounded.normalize() if rounded != rounded.to_integral() else rounded.to_integral()
    return Written(shortest).text(lang, unit).replace("-", "−")
