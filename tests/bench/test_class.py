"""The data judged apart from the calculation, and the class's picture."""

import json
import re

import numpy as np
import pytest

import exogen
from exogen.assignment.results import TeamResult
from grader.bench.pooling import pool
from grader.bench.same_readings import Readings, find_twins
from tests.bench.room import Room, statuses
from tests.bench.test_authoring import exercise

# A length in cm and five periods in s. The room's temperature is shared, and everybody estimates the same half-width.
BENCHES = {
    "honest": (98.5, [1.984, 2.012, 1.973, 2.001, 1.992]),
    "short": (64.2, [1.601, 1.622, 1.590, 1.611, 1.598]),
    "long": (112.0, [2.131, 2.109, 2.118, 2.140, 2.122]),
    "source": (80.3, [1.803, 1.781, 1.812, 1.795, 1.790]),
    "copier": (80.3, [1.795, 1.803, 1.790, 1.781, 1.812]),
    "too_neat": (90.0, [1.9031, 1.9032, 1.9031, 1.9030, 1.9031]),
    "half_periods": (100.4, [1.011, 0.992, 1.020, 1.003, 0.989]),
    "ten_periods": (75.1, [17.41, 17.35, 17.52, 17.30, 17.44]),
    "failed": (70.0, []),
}
ANSWERS = {"s": 'f"{T.std(ddof=1):#.2g} s"', "length": "0.17 cm"}


def gravity(name):
    length, periods = BENCHES[name]
    return 4 * np.pi**2 * length / 100 / np.mean(periods) ** 2


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    lines = [f"{name},{name} <b>" for name in BENCHES]
    (folder / "class.csv").write_text("\n".join(["id,name", *lines]), encoding="utf-8")
    room = Room(folder, roster=folder / "class.csv")
    for name, (length, periods) in BENCHES.items():
        readings = {"d": "0.3", "L": str(length), "T": str(periods), "theta": "21.4"}
        room.hand_in(name, readings, ANSWERS if periods else {})
    exogen.simulate_readings(room.folder, "failed")
    return room, room.grade()


def test_each_doubt_on_the_data_has_its_flag_and_changes_no_mark(lab):
    _, results = lab
    assert {name: [flag.code for flag in result.flags] for name, result in results.items() if result.flags} == {
        "source": ["same-readings"],
        "copier": ["same-readings"],
        "too_neat": ["small-scatter"],
        "half_periods": ["far-from-reference"],
        "ten_periods": ["implausible-reading"],
    }
    assert "pendulum.T (in another order)" in results["copier"].flags[0].detail
    assert "theta" not in results["copier"].flags[0].detail
    for name in set(BENCHES) - {"failed"}:
        assert ANSWERS.keys().isdisjoint(statuses(results[name]))


def test_the_class_is_pooled_without_wild_copied_or_simulated_results(lab):
    room, _ = lab
    measured = json.loads((room.folder / "results" / "results.json").read_bytes())["measured"]
    (result,) = (one for one in measured if one["id"] == "pendulum.g")
    left_out = {team["names"][0].split()[0]: team["left_out"] for team in result["teams"] if team["left_out"]}
    assert left_out == {"half_periods": "wild", "ten_periods": "wild", "failed": "simulated", "source": "repeated"}
    kept = [gravity(name) for name in BENCHES if name not in left_out]
    assert result["reference"] == 9.81
    assert result["pooled"]["value"] == pytest.approx(np.mean(kept))
    assert result["pooled"]["u"] == pytest.approx(np.std(kept, ddof=1) / 5**0.5)


def test_the_report_draws_everyone_and_keeps_names_as_text(lab):
    page = (lab[0].folder / "results" / "report.html").read_text(encoding="utf-8")
    section = re.search(r'<section id="measured">.*?</section>', page, re.DOTALL)[0]
    assert "Mean of 5 results" in section
    assert "Reference: 9.81" in section
    assert all(f"{name} &lt;b&gt;" in section for name in BENCHES)
    assert "<b>" not in section


@pytest.mark.parametrize(
    "values", [[9.8, 9.8], [9.7, 12.0], [9.8, 9.8, 9.8, 9.9], [0, 0, 0], [220, 220.1, 220.2, 193, 194]]
)
def test_few_or_equal_results_are_all_pooled(values):
    pooled = pool([TeamResult(names=[], value=value, u=0) for value in values])
    assert (pooled.count, pooled.value) == (len(values), pytest.approx(np.mean(values)))


@pytest.mark.parametrize(("scatter", "count"), [(0.012, 10), (0.012, 5), (0.004, 10), (0.1, 3)])
def test_honest_teams_on_one_bench_are_seldom_taken_for_copiers(scatter, count):
    rng = np.random.default_rng(0)

    def team():
        periods = rng.normal(2, scatter, count).round(2).tolist()
        return {"T": Readings(values=periods, is_repeated=True), "L": Readings(values=[100.0])}

    assert sum(bool(find_twins({str(rank): team() for rank in range(18)})) for _ in range(40)) <= 1


def test_a_whole_copy_is_found_on_coarse_readings_and_in_a_large_class():
    rng = np.random.default_rng(0)
    teams = {str(k): {"T": Readings(values=rng.normal(2, 0.015, 12).round(2), is_repeated=True)} for k in range(400)}
    assert set(find_twins(teams | {"copier": teams["7"]})) == {"7", "copier"}
    assert set(find_twins(dict.fromkeys(teams, teams["7"]))) == set(teams)


def test_a_model_with_no_z_score_may_name_its_reference(tmp_path):
    body = (
        'known = lab.given("known", "0.811", "g/mL")\n'
        'x = lab.series("x", "kg/m^3", around=known, scatter=5, count=4, step=1, own=True)\n'
        "lab.reference(x.mean, known)\n"
        'lab.ask("q", Result(x.mean))'
    )
    room = Room(tmp_path, exercise(tmp_path / "density", body, "{{ table(x) }}").folder, count=2)
    room.hand_in("s001", {"x": "[806, 815, 809, 814]"}, {})
    room.hand_in("s002", {"x": "[996, 1004, 991, 1009]"}, {})
    results = exogen.grade(room.folder, [room.inbox], run="never").results
    assert [(one.reference, one.pooled.value) for one in results.measured] == [(pytest.approx(811), 905.5)]
    flags = [[flag.detail for flag in student.flags] for student in results.students.values()]
    assert flags == [
        [],
        ["In “Title”, the readings give x = (1000.0 ± 4.0) kg·m⁻³, far from the reference, 811 kg·m⁻³."],
    ]


def test_a_result_that_the_class_shares_is_one_point_beside_its_reference(tmp_path):
    body = (
        'label = lab.given("label", 10, "mL", step=0.1, own=True, shared=True)\n'
        'x = lab.series("x", "mL", around=label, scatter=0.1, count=4, step=0.1, own=True, shared=True)\n'
        'lab.ask("q", Quantity(lab.z_score("z", x.mean, label), digits=2))'
    )
    room = Room(tmp_path, exercise(tmp_path / "titration", body, "{{ label }} {{ table(x) }}").folder)
    for name, last in zip(room.ids, ("10.3", "10.3", "10.7"), strict=True):
        room.hand_in(name, {"label": "10.0", "x": f"[10.1, 9.8, 10.2, {last}]"}, {})
    results = exogen.grade(room.folder, [room.inbox], run="never").results
    (result,) = results.measured
    assert [(len(team.names), round(team.value, 6)) for team in result.teams] == [(2, 10.1), (1, 10.2)]
    assert (result.reference, result.pooled) == (10, None)
    assert not any(student.flags for student in results.students.values())


def test_part_of_a_name_is_answered_with_its_ids(lab):
    with pytest.raises(exogen.ExogenError, match="an id: half_periods, ten_periods"):
        exogen.readings(lab[0].folder, "periods")
