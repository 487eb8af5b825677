"""Calling the student's functions, and getting plain data back."""

import json
import math

import numpy as np
import pytest
from pydantic import TypeAdapter

from grader.running import Call, Failure, Job, Outcome, Returned, reports

VALUES = {
    "None": None,
    "np.bool_(True)": True,
    "np.int64(3)": 3,
    "np.float32(0.5)": 0.5,
    "np.longdouble(0.5)": 0.5,
    "np.array(0.1)": 0.1,
    "(1, np.eye(2), 'µ')": [1, [[1.0, 0.0], [0.0, 1.0]], "µ"],
    "Fraction(1, 4), Decimal('0.5')": [0.25, 0.5],
    "10**30": 10**30,
    "[np.nan, -np.inf, 'nan']": [math.nan, -math.inf, "nan"],
}
REFUSED = {
    "{'a': 1}": "not-data",
    "np.array([1j])": "not-data",
    "object()": "not-data",
    "np.ndarray": "error",
    "10**5000": "not-data",
    "(x := []).append(x) or x": "not-data",
    "np.zeros(2_000_000)": "output",
    "'x' * 2**25": "output",
    "exit()": "exit",
}


@pytest.fixture(scope="module")
def outcome(run):
    expressions = [*VALUES, *REFUSED]
    cells = [
        "import numpy as np\nfrom fractions import Fraction\nfrom decimal import Decimal",
        "answer('q', 1)\n1 / 0",
    ]
    cells += [f"def f{index}(): return {expression}" for index, expression in enumerate(expressions)]
    return run(Job(tuple(cells), tuple(Call(f"f{index}", ()) for index in range(len(expressions)))))[0]


@pytest.mark.parametrize(("index", "expression"), list(enumerate(VALUES)))
def test_value_comes_back_plain(outcome, index, expression):
    assert repr(outcome.returns[index]) == repr(Returned(VALUES[expression]))


@pytest.mark.parametrize(("index", "expression"), list(enumerate(REFUSED, len(VALUES))))
def test_value_is_refused(outcome, index, expression):
    assert outcome.returns[index].value is None
    assert outcome.returns[index].failure.kind == REFUSED[expression]


def test_outcomes_survive_a_cache(outcome):
    adapter = TypeAdapter(dict[str, Outcome])
    stored = adapter.dump_json({"a": outcome})
    assert repr(adapter.validate_json(stored)) == repr({"a": outcome})
    assert repr(adapter.validate_python(json.loads(stored))) == repr({"a": outcome})


def test_calls_get_fresh_arguments_and_tell_their_errors(run):
    cells = (
        "def helper(x):\n    return 1 / x",
        "def shift(a):\n    a += 1\n    answer('q', 1)\n    return a",
        "def invert(x): return helper(x)\nnumber = 1",
    )
    array = np.array([1, 2])
    array.flags.writeable = False
    calls = [("shift", array), ("shift", array), ("invert", 0), ("absent", 0), ("number", 0)]
    (outcome,) = run(Job(cells, tuple(Call(name, (argument,)) for name, argument in calls)))
    assert outcome.answers == ()
    assert outcome.returns == (
        Returned([2, 3]),
        Returned([2, 3]),
        Returned(None, Failure("error", "ZeroDivisionError: division by zero", 0, 2, "return 1 / x")),
        Returned(None, Failure("missing", "no function is named absent")),
        Returned(None, Failure("missing", "no function is named number")),
    )


@pytest.mark.parametrize(
    "line",
    [
        b"\xff",
        b"[]",
        b"null",
        b"[" * 100_000,
        b'{"step": 1}',
        b'{"step": 0, "padding": [' + b"[]," * 2_000_000 + b"0]}",
        b'{"step": 0, "answers": [["q", 1]]}',
        b'{"step": 0, "answers": 1}',
        b'{"step": 0, "value": {"float": "nan"}}',
        b'{"step": 0, "kind": "not-run", "message": "", "place": null}',
        b'{"step": 0, "kind": "error", "message": 1, "place": null}',
    ],
    ids=lambda line: repr(line[:60]),
)
def test_malformed_report_counts_as_a_crash(line):
    report = reports.read(line, 0, Job(("",)))
    assert (report.failure.kind, report.answers, report.value, report.last) == ("exit", (), None, True)


@pytest.mark.parametrize("place", [[-1, 1], [1, 1], [0, 2], [0, "1"]])
def test_place_outside_the_notebook_is_dropped(place):
    line = json.dumps({"step": 0, "kind": "error", "message": "m", "place": place}).encode()
    assert reports.read(line, 0, Job(("x",))).failure == Failure("error", "m")
