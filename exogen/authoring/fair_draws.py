"""Drawing a sheet on which a wrong method does not land on the right answer."""

import hashlib
from collections.abc import Container, Mapping
from functools import cache
from typing import Any

import numpy as np

from exogen.authoring.exercise import Exercise
from exogen.authoring.model import Model
from exogen.authoring.option_order import Lettering
from exogen.authoring.part import Part
from exogen.errors import ExogenError
from exogen.graph.node import Mistake, Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Calculation
from exogen.graph.values import Value
from exogen.notices import Notice
from exogen.questions.numeric import Numeric
from exogen.uncertainty.monte_carlo import Simulation

# The scenario is given up after this many readings without a usable one, and the exercise after so many scenarios.
_TRIES_A_SCENARIO, _SCENARIOS = 80, 12
# Usable draws compared for the mistakes that they tell apart: enough to show which can be, and a bound.
_FEWEST_CANDIDATES, _MOST_CANDIDATES = 4, 16
_SLOW_CANDIDATES = 2  # where each costs a Monte-Carlo run through a Python function


def draw_part(exercise: Exercise, seed: str, taken: Container[str] = ()) -> Part:
    """The same seed gives the same part. `taken` holds the signatures of the classmates' parts."""
    with exercise.locating_errors():
        model, scenario = _model(exercise, seed), dict[Node, Value]()
        candidates: list[tuple[set[Any], dict[Node, Value]]] = []
        twin, obstacle = None, ""
        for attempt in range(_TRIES_A_SCENARIO * _SCENARIOS):
            if attempt % _TRIES_A_SCENARIO == 0:
                if candidates or twin:
                    break
                scenario = {}
            part = Part(exercise, model, _simulate(model, _rng(seed, exercise.name, attempt), scenario))
            if obstacle := _obstacle(model, part.solution):
                continue
            if model.data and part.signature in taken:
                twin = dict(part.solution.readings)
                continue
            candidates.append((_hidden_mistakes(model, part.solution), dict(part.solution.readings)))
            if _good_enough(model, [hidden for hidden, _ in candidates]):
                break
        best = min(candidates, key=lambda candidate: len(candidate[0]))[1] if candidates else twin
        if best is None:
            raise ExogenError.at(exercise.model_file, "exercise.no-fair-sheet", obstacle=obstacle)
        return Part(exercise, model, Solution(best), Lettering(f"{seed}\0{exercise.name}"))


def part_from(exercise: Exercise, readings: Mapping[str, Any], *, seed: str = "", **variants: str) -> Part:
    """A part with these readings, by name; the others are drawn once, fair or not."""
    model = exercise.model(variants) if variants else _model(exercise, seed)
    known: dict[Node, Value] = {
        model.graph.named[name]: value if isinstance(value, int) else np.asarray(value, float)[()]
        for name, value in readings.items()
    }
    with exercise.locating_errors():
        solution = _simulate(model, _rng(seed, exercise.name, 0), known)
    return Part(exercise, model, Solution(dict(solution.readings)))


def simulate_once(model: Model) -> Solution:
    """One draw of a model that belongs to no exercise."""
    return Solution(dict(_simulate(model, _rng(), {}).readings))


class _Drawn(dict[Node, Value]):
    """Readings that are drawn when first needed, so that each comes after those it depends on."""

    solution: Solution
    rng: np.random.Generator

    def __missing__(self, node: Node) -> Value:
        assert node.leaf is not None
        self[node] = node.leaf.constant if node.leaf.constant is not None else node.leaf.draw(self.rng, self.solution)
        return self[node]


def _simulate(model: Model, rng: np.random.Generator, scenario: dict[Node, Value]) -> Solution:
    readings = _Drawn(scenario)
    readings.solution, readings.rng = Solution(readings, rough=True), rng
    with np.errstate(all="ignore"):
        for node in model.graph.leaves:
            value = readings[node]
            if node.leaf and node.leaf.scenario:
                scenario[node] = value
    return readings.solution


def _obstacle(model: Model, solution: Solution) -> str:
    """Why this draw cannot be handed out, if it cannot."""
    for node, value in solution.readings.items():
        if not np.all(np.isfinite(value)):
            return Notice("exercise.not-finite", name=node.name)
    for condition in model.requirements:
        if not np.all(condition.holds(solution)):
            return Notice("exercise.requirement", names=", ".join(node.name for node in condition.nodes))
    # Choices first: they are the likelier to refuse, and spare the rest.
    for question in sorted(model.questions.values(), key=lambda question: not question.takes_options):
        if not question.is_fair(solution):
            return Notice("exercise.unfair-question", name=question.name)
    return ""


def _hidden_mistakes(model: Model, solution: Solution) -> set[Any]:
    hidden = set()
    for question, mistakes in _watched(model):
        told = {mistake for mistake, _ in question.told_apart(solution, mistakes)}
        hidden |= {(question, mistake) for mistake in mistakes if mistake not in told}
    return hidden


def _good_enough(model: Model, hidden: list[set[Any]]) -> bool:
    """Some mistakes never show, such as a negligible source left out: stop once a draw hides no others."""
    best = min(hidden, key=len)
    if not best or len(hidden) >= (_SLOW_CANDIDATES if _is_slow(model) else _MOST_CANDIDATES):
        return True
    return len(hidden) >= _FEWEST_CANDIDATES and best == set.intersection(*hidden)


@cache
def _watched(model: Model) -> list[tuple[Numeric, list[Mistake]]]:
    """Each mistake where it first shows, and again in the results that it spoils."""
    watched, seen = [], set[Mistake]()
    for question in model.questions.values():
        if isinstance(question, Numeric):
            single = [m for m in question.mistakes if any(m in node.mistakes for node in m.changes)] + list(
                question.own_mistakes
            )
            watched.append((question, [m for m in single if m not in seen or question.uncertainty]))
            seen.update(single)
    return watched


@cache
def _is_slow(model: Model) -> bool:
    runs = [node.step for node in model.graph.nodes.values() if isinstance(node.step, Simulation)]
    steps = [node.step for run in runs for node in run.cone if node.propagates]
    return any(isinstance(step, Calculation) and step.many is None for step in steps)


def _model(exercise: Exercise, seed: str) -> Model:
    options = exercise.model().options
    return exercise.model(
        {name: keys[_rng(seed, exercise.name, name).integers(len(keys))] for name, keys in options.items()}
    )


def _rng(*words: object) -> np.random.Generator:
    return np.random.default_rng(int.from_bytes(hashlib.sha256("\0".join(map(str, words)).encode()).digest()))
