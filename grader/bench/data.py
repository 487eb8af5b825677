"""What is kept of one team's own readings, so that they can be held against the class's."""

import math
from functools import lru_cache

import numpy as np
from pydantic import BaseModel

from exogen.assignment.sheet import Sheet
from exogen.authoring.exercise import Exercise
from exogen.authoring.model import Model
from exogen.authoring.part import Part
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.own_readings.expected import expected_readings, usual_draws
from grader.bench.outcomes import Outcome, outcomes
from grader.bench.same_readings import Readings
from grader.bench.scatter import Scatter, scatters

_REDRAWS = 4
_MOST_COMPARED = 200


class BenchData(BaseModel):
    """Each is by the id of its reading or its quantity: "pendulum.T"."""

    implausible: dict[str, str] = {}  # the reading as it was written
    outcomes: dict[str, Outcome] = {}
    scatters: dict[str, Scatter] = {}
    readings: dict[str, Readings] = {}


def bench_data(sheet: Sheet) -> BenchData:
    """Of a sheet on a team's own readings. Empty for homework."""
    data = BenchData()
    for part in (part for part in sheet.parts if part.own):
        name, asked = part.exercise.name, [item.question for item in sheet.items if item.part is part]
        with np.errstate(all="ignore"):
            found = outcomes(part, asked, sheet.lang)
            data.outcomes |= {f"{name}.{node.name}": one for node, one in found.items()}
            simulated = usual_draws(part.exercise, part.model)
            data.scatters |= {f"{name}.{node.name}": one for node, one in scatters(part, simulated).items()}
        for node, own in part.own.items():
            if own.doubt and own.doubt.code in ("too-small", "too-large") and own.origin != "corrected":
                data.implausible[f"{name}.{node.name}"] = own.given
            if telling := _telling(part, node):
                data.readings[f"{name}.{node.name}"] = telling
    return data


def _telling(part: Part, node: Node) -> Readings | None:
    """None where honest teams may well agree: on what they share, on an estimate, or on a column of settings."""
    own = part.own[node]
    assert node.own and node.leaf
    is_estimate = expected_readings(part.exercise, part.model)[node].is_estimate
    if not own.numbers or own.origin == "simulated" or node.own.shared or is_estimate:
        return None
    has_deviation = any(one.role is Role.DEVIATION and node in one.inputs for one in node.graph.nodes.values())
    is_repeated = node.is_series and node.leaf.repeated and bool(node.leaf.experiment or has_deviation)
    if node.is_series and not (is_repeated or node.leaf.experiment):
        return None
    values = [float(f"{float(number):.9g}") for number in own.numbers[:_MOST_COMPARED]]
    return Readings(values=values, is_repeated=is_repeated, noise=_noise(part.exercise, part.model, node))


@lru_cache(maxsize=256)
def _noise(exercise: Exercise, model: Model, node: Node) -> float:
    """By how much the model's reading varies when it is taken again on the same bench. An outlier does not count."""
    leaf, rng = node.leaf, np.random.default_rng(0)
    if not (leaf and leaf.experiment and node.is_series):
        return 0
    gaps = []
    for solution in usual_draws(exercise, model):
        for _ in range(_REDRAWS):
            first, second = (np.ravel(leaf.draw(rng, Solution(dict(solution.readings)))) for _ in range(2))
            gaps += np.abs(first[: second.size] - second[: first.size]).tolist()
    # For a normal law, the median gap between two draws is 0.95 σ.
    noise = float(np.median(gaps))
    return noise if math.isfinite(noise) else 0
