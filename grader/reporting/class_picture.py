"""What the report shows of one quantity that the class has measured."""

import math
from dataclasses import dataclass
from statistics import median

from markupsafe import Markup

from exogen.assignment.results import ClassResult, TeamResult
from exogen.drawing.axes import Axis
from exogen.drawing.class_plot import Point, class_plot
from exogen.messages import say
from grader.reporting.data_flags import write_value

_LISTED = 6  # values left out
_MOST_IN_A_TEAM = 4  # whose names fit under a point
# Beyond this many times their usual bar, the results disagree with each other.
_DISAGREE = 2


@dataclass(frozen=True)
class ClassPicture:
    exercise: str
    symbol: Markup
    svg: Markup
    mean: str
    reference: str
    notes: list[str]
    rows: list[tuple[str, str]]  # each team's names and result


def class_picture(result: ClassResult, lang: str) -> ClassPicture:
    def written(team: TeamResult) -> str:
        text = write_value(team.value, team.u, result.unit, lang)
        return say(lang, f"data.row-{team.left_out}", result=text) if team.left_out else text

    rows = [(", ".join(team.names), written(team)) for team in result.teams]
    points = [
        Point(team.value, team.u, _short_names(team, lang), f"{names} · {text}", counts=not team.left_out)
        for team, (names, text) in zip(result.teams, rows, strict=True)
    ]
    pooled = result.pooled
    reference = None if result.reference is None else Point(result.reference, result.reference_u)
    axis = Axis(say(lang, "data.gap") if result.is_relative else result.symbol, result.unit)
    svg = class_plot(points, reference, Point(pooled.value, pooled.u) if pooled else None, axis=axis, lang=lang)
    mean = pooled and write_value(pooled.value, pooled.u, result.unit, lang)
    words = say(lang, "data.own-reference") if result.is_relative else ""
    if reference and not words:
        words = say(lang, "data.reference", value=write_value(reference.value, reference.u, result.unit, lang))
    return ClassPicture(
        exercise=result.exercise,
        symbol=Markup("<i>{}</i><sub>{}</sub>").format(*result.symbol.partition("_")[::2]),
        svg=Markup(svg),  # its texts are escaped as it is drawn
        mean=say(lang, "data.mean", count=pooled.count, value=mean) if pooled else "",
        reference=words,
        notes=_notes(result, lang),
        rows=rows,
    )


def _short_names(team: TeamResult, lang: str) -> str:
    """A team goes by the first word of each name."""
    if len(team.names) > _MOST_IN_A_TEAM:
        return say(lang, "data.students", count=len(team.names))
    return team.names[0] if len(team.names) == 1 else ", ".join(name.partition(" ")[0] for name in team.names)


def _notes(result: ClassResult, lang: str) -> list[str]:
    """They name nobody."""
    pooled, unit, notes = result.pooled, result.unit, []
    if pooled and result.reference is not None and (u := math.hypot(pooled.u, result.reference_u)):
        z = abs(pooled.value - result.reference) / u
        notes.append(say(lang, "data.z", z=write_value(z, 0, "", lang, digits=2)))
    if pooled and (wild := [team for team in result.teams if team.left_out == "wild"]):
        separator = "\u00a0; " if lang == "fr" else "; "
        values = separator.join(write_value(team.value, 0, unit, lang, digits=3) for team in wild[:_LISTED])
        mean = write_value(pooled.mean_of_all, 0, unit, lang)
        notes.append(
            say(lang, "data.wild", count=len(wild), values=values + ("…" if wild[_LISTED:] else ""), mean=mean)
        )
    for why in ("simulated", "repeated"):
        if count := sum(team.left_out == why for team in result.teams):
            notes.append(say(lang, f"data.{why}", count=count))
    bar = median([team.u for team in result.teams if not team.left_out] or [0])
    if pooled and bar and pooled.s > _DISAGREE * bar:
        notes.append(say(lang, "data.disagree", times=write_value(pooled.s / bar, 0, "", lang, digits=2)))
    return notes
