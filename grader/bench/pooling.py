"""The class's results for each quantity, and what they come to together."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from statistics import fmean, median, stdev

from exogen.assignment.results import ClassResult, Pooled, TeamResult
from grader.bench.outcomes import Outcome
from grader.bench.same_readings import Twin

# A result is left out beyond so many robust deviations from the median. Few results tell their deviation badly.
_WILD, _WILD_AMONG_FEW, _FEW = 5, 8, 6
_GROSS = 0.3  # a relative gap that no second population of honest results explains
_MAD_TO_SIGMA = 1.4826


def class_outcomes(
    teams: Mapping[str, Mapping[str, Outcome]],
    names: Mapping[str, Sequence[str]],
    twins: Mapping[str, Sequence[Twin]],
    exercises: Sequence[str],
) -> list[ClassResult]:
    """`teams` and `names` are by sheet, so a team counts once. They come in the order of `exercises`."""
    by_quantity: dict[tuple[str, str], dict[str, Outcome]] = defaultdict(dict)
    for team, outcomes in teams.items():
        for id_, outcome in outcomes.items():
            by_quantity[id_, outcome.unit][team] = outcome
    found = [_class_result(id_, outcomes, names, twins) for (id_, _), outcomes in by_quantity.items()]
    return sorted(found, key=lambda one: exercises.index(one.id.partition(".")[0]))


def _class_result(
    id_: str, outcomes: Mapping[str, Outcome], names: Mapping[str, Sequence[str]], twins: Mapping[str, Sequence[Twin]]
) -> ClassResult:
    first = next(iter(outcomes.values()))
    result = ClassResult(id=id_, exercise=first.exercise, symbol=first.symbol, unit=first.unit)
    real = [one for one in outcomes.values() if not one.is_simulated] or [first]
    references = {float(f"{one.reference:.9g}") for one in real if one.reference is not None}
    # Teams with different references measured different things: only their gaps can be compared.
    result.is_relative = len(references) > 1 and 0 not in references
    if result.is_relative:
        result.reference, result.unit = 0, "%"
    elif len(references) == 1:
        result.reference, result.reference_u = references.pop(), median(one.reference_u for one in real)
    shared: dict[tuple[float, float], TeamResult] = {}
    for team, outcome in outcomes.items():
        value, u = outcome.value, outcome.u
        if result.is_relative and not outcome.reference:
            continue
        if result.is_relative and outcome.reference:
            value = 100 * (value - outcome.reference) / abs(outcome.reference)
            u = 100 * math.hypot(u, outcome.reference_u) / abs(outcome.reference) if u else 0
        point = TeamResult(names=list(names[team]), value=value, u=u)
        sources = (outcomes[twin.team] for twin in twins.get(team, ()) if twin.team < team and twin.team in outcomes)
        is_repeated = not outcome.is_shared and any(math.isclose(one.value, outcome.value) for one in sources)
        point.left_out = "simulated" if outcome.is_simulated else "repeated" if is_repeated else None
        if outcome.is_shared and (same := shared.setdefault((value, u), point)) is not point:
            same.names += point.names
        else:
            result.teams.append(point)
    result.teams.sort(key=lambda team: team.value)
    # Readings that the class has put together are pooled already: a team that differs has copied them badly.
    if not first.is_shared or len(result.teams) == len(outcomes):
        result.pooled = pool([team for team in result.teams if not team.left_out], result.is_relative)
    return result


def pool(teams: Sequence[TeamResult], in_percent: bool = False) -> Pooled | None:
    """The plain mean, with s/√N: students' own uncertainties are too uneven to weigh by. It marks the wild results."""
    if len(teams) < 2:
        return None
    values = [team.value for team in teams]
    centre, usual_u = median(values), median(team.u for team in teams)
    gaps = [abs(value - centre) for value in values]
    # Where most results are equal and have no uncertainty, the smallest gap is one last digit.
    spread = max(_MAD_TO_SIGMA * median(gaps), usual_u) or min(min(filter(None, gaps), default=0), abs(centre) / 50)
    limit = spread * (_WILD_AMONG_FEW if len(teams) < _FEW else _WILD) or math.inf
    if sum(gap > limit for gap in gaps) > len(teams) / 3:
        limit = max(limit, _GROSS * (100 if in_percent else abs(centre)))
    for team, gap in zip(teams, gaps, strict=True):
        if gap > limit:
            team.left_out = "wild"
    kept = [team.value for team in teams if not team.left_out]
    s = stdev(kept)
    return Pooled(value=fmean(kept), u=s / math.sqrt(len(kept)), s=s, count=len(kept), mean_of_all=fmean(values))
