"""Drawing a sheet on which a wrong method does not land on the right answer."""

import hashlib
from collections.abc import Container, Mapping
from typing import Any, NamedTuple

import numpy as np

from exogen.authoring.exercise import Exercise
from exogen.authoring.model import Model
from exogen.authoring.option_order import Lettering
from exogen.authoring.own_origins import refuse_invented_readings
from exogen.authoring.part import Part
from exogen.graph.errors import ModelError
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.values import Value
from exogen.notices import Notice
from exogen.uncertainty import rows

# The scenario is given up after this many readings without a usable one, and the exercise after so many scenarios.
_TRIES_A_SCENARIO, _SCENARIOS = 80, 12
# Usable draws compared for the mistakes that they tell apart: enough to show which can be, and a bound.
_FEWEST_CANDIDATES, _MOST_CANDIDATES = 4, 16
_SURELY_FIXED = 30
_SLOW_CANDIDATES = 2  # where each costs a Monte-Carlo run through a Python function


class _Unlucky(NamedTuple):
    """What is wrong with one draw, which other readings may mend."""

    cause: Notice
    line: int | None


def draw_part(exercise: Exercise, seed: str, taken: Container[str] = ()) -> Part:
    """The same seed gives the same part. `taken` holds the signatures of the classmates' parts."""
    with exercise.locating_errors():
        model, scenario = _model(exercise, seed), dict[Node, Value]()
        candidates: list[tuple[set[Any], dict[Node, Value]]] = []
        if model.graph.refusals:
            raise model.graph.refusals[0]
        twin, obstacle, refused = None, None, set[str]()
        for attempt in range(_TRIES_A_SCENARIO * _SCENARIOS):
            if attempt % _TRIES_A_SCENARIO == 0:
                if candidates or twin:
                    break
                scenario = {}
            part = Part(exercise, model, _simulate(model, _rng(seed, exercise.name, attempt), scenario))
            if obstacle := _obstacle(model, part.solution):
                refused.add(part.signature)
                # Nothing changes from one draw to the next: the author typed the data in.
                if attempt >= _SURELY_FIXED and len(refused) == 1 and not _has_scenarios(model):
                    break
                continue
            if model.data and part.signature in taken:
                twin = dict(part.solution.readings)
                continue
            candidates.append((_hidden_mistakes(model, part.solution), dict(part.solution.readings)))
            if _good_enough(model, [hidden for hidden, _ in candidates]):
                break
        best = min(candidates, key=lambda candidate: len(candidate[0]))[1] if candidates else twin
        if best is None:
            assert obstacle is not None
            raise _no_fair_sheet(obstacle, is_fixed=len(refused) == 1)
        refuse_invented_readings(model, Solution(best))
        return Part(exercise, model, Solution(best), Lettering(f"{seed}\0{exercise.name}"))


def part_from(exercise: Exercise, readings: Mapping[str, Any], /, *, seed: str = "", **variants: str) -> Part:
    """A part with these readings, by name; the others are drawn once, fair or not."""
    model = exercise.model(variants) if variants else _model(exercise, seed)
    known: dict[Node, Value] = {
        model.graph.named[name]: value if isinstance(value, int) else np.asarray(value, float)[()]
        for name, value in readings.items()
    }
    return any_part(exercise, model, seed, known)


def any_part(exercise: Exercise, model: Model, seed: str = "", known: Mapping[Node, Value] | None = None) -> Part:
    """One draw of that variant, fair or not."""
    with exercise.locating_errors():
        solution = _simulate(model, _rng(seed, exercise.name, 0), dict(known or {}))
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


def _obstacle(model: Model, solution: Solution) -> ModelError | _Unlucky | None:
    """Why this draw cannot be handed out, if it cannot."""
    for node, value in solution.readings.items():
        if not np.all(np.isfinite(value)):
            return _Unlucky(Notice("exercise.not-finite", name=node.name), node.line)
    for node in model.asked_steps:
        if node.role is Role.DERIVED and node.is_series and (lengths := _unequal_lengths(node, solution)):
            return ModelError.of("unequal-series", node.line, name=node.name, lengths=lengths)
    for assumption in model.graph.assumptions:
        with np.errstate(all="ignore"):
            if not assumption.holds(solution):
                return assumption.error
    for condition in model.requirements:
        if not np.all(condition.holds(solution)):
            return _Unlucky(
                Notice("exercise.requirement", names=", ".join(node.name for node in condition.nodes)), None
            )
    for node in model.asked_steps:
        if node.role is Role.COMPUTED and not node.is_series and np.size(solution.value(node)) > 1:
            return ModelError.of("compute-series", node.line, name=node.name)
    # Choices first: they are the likelier to refuse, and spare the rest.
    for question in sorted(model.questions.values(), key=lambda question: not question.takes_options):
        if not question.is_fair(solution):
            key = "near-tie" if question.takes_options else "no-finite-answer"
            return _Unlucky(Notice(f"exercise.{key}", name=question.name), question.line)
    return None


def _unequal_lengths(node: Node, solution: Solution) -> str:
    """Those of the lists of readings that a formula takes row by row, if they differ."""
    columns = rows.columns(node)
    if any(column.role in (Role.SELECTION, Role.COMPUTED) for column in columns):
        return ""
    sizes = {column.name: np.size(solution.value(column)) for column in columns if column.leaf}
    return ", ".join(f"{name} ({size})" for name, size in sizes.items()) if len({*sizes.values()} - {1}) > 1 else ""


def _has_scenarios(model: Model) -> bool:
    return any(node.leaf and node.leaf.scenario for node in model.graph.leaves)


def _no_fair_sheet(obstacle: ModelError | _Unlucky, is_fixed: bool) -> ModelError:
    if isinstance(obstacle, ModelError):
        return obstacle
    return ModelError.of("unfair-data" if is_fixed else "unfair-ranges", obstacle.line, obstacle=obstacle.cause)


def _hidden_mistakes(model: Model, solution: Solution) -> set[Any]:
    hidden = set()
    for question, mistakes in model.watched_mistakes:
        told = {mistake for mistake, _ in question.told_apart(solution, mistakes)}
        hidden |= {(question, mistake) for mistake in mistakes if mistake not in told}
    return hidden


def _good_enough(model: Model, hidden: list[set[Any]]) -> bool:
    """Some mistakes never show, such as a negligible source left out: stop once a draw hides no others."""
    best = min(hidden, key=len)
    if not best or len(hidden) >= (_SLOW_CANDIDATES if model.is_slow else _MOST_CANDIDATES):
        return True
    return len(hidden) >= _FEWEST_CANDIDATES and best == set.intersection(*hidden)


def _model(exercise: Exercise, seed: str) -> Model:
    options = exercise.model().options
    return exercise.model(
        {name: keys[_rng(seed, exercise.name, name).integers(len(keys))] for name, keys in options.items()}
    )


def _rng(*words: object) -> np.random.Generator:
    return np.random.default_rng(int.from_bytes(hashlib.sha256("\0".join(map(str, words)).encode()).digest()))
