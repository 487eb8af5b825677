"""Each folder here was written by a release, and is never written again.

Every later release must open it whole and mark it the same. Only a mark that was wrong may be corrected, in its
results.json. Its exercises are those of the day, so it also holds the authoring API to its promise.
"""

import json
import shutil
from pathlib import Path

import pytest

import exogen
from exogen.assignment.frozen import FORMAT

FOLDERS = sorted(Path(__file__).parent.glob("format-*"))


def marks(folder):
    results = json.loads((folder / "results" / "results.json").read_text(encoding="utf-8"))
    return {
        id_: (
            (student["status"], student["mark"], student["provisional"], [flag["code"] for flag in student["flags"]]),
            {q: (m["given"], m["points"], m["status"], m["comment"]) for q, m in student["questions"].items()},
        )
        for id_, student in results["students"].items()
    }


def sheets(folder):
    return {file.name: json.loads(file.read_bytes())["parts"] for file in (folder / "private" / "sheets").iterdir()}


@pytest.mark.parametrize("stored", FOLDERS, ids=lambda folder: folder.name)
def test_it_opens_whole_and_is_marked_the_same(stored, tmp_path):
    folder = shutil.copytree(stored, tmp_path / "assignment")
    assert exogen.generate(folder, pdf=False).drawn == 0
    assert sheets(folder) == sheets(stored)
    shutil.rmtree(folder / "results")
    # The notebooks are our own simulated students'.
    exogen.grade(folder, trust=True)
    assert marks(folder) == marks(stored)
    assert "all.pdf" in exogen.keys(folder).written


def test_there_is_a_folder_for_todays_format():
    assert f"format-{FORMAT}" in [folder.name for folder in FOLDERS]


def test_own_readings_and_the_teachers_decisions_are_whole(tmp_path):
    stored = Path(__file__).parent / "format-1-bench"
    folder = shutil.copytree(stored, tmp_path / "assignment")
    then = json.loads((stored / "results" / "results.json").read_bytes())
    now = exogen.grade(folder, run="never").results
    assert marks(folder) == marks(stored)
    for id_, student in then["students"].items():
        readings = {name: (one["origin"], one["values"]) for name, one in student["readings"].items()}
        assert {name: (one.origin, one.values) for name, one in now.students[id_].readings.items()} == readings
    assert [flag.code for flag in now.students["alice"].dismissed] == ["same-readings"]
    assert now.students["alice"].figures["refraction.graph"].given
    pooled = {one["id"]: one["pooled"]["value"] for one in then["measured"]}
    assert {one.id: one.pooled.value for one in now.measured} == pytest.approx(pooled)
    assert len(exogen.history(folder)) == 8
    # The first decision corrected Chloé's decimal commas.
    assert exogen.undo(folder, 1).graded.results.students["chloe"].questions["pendulum.s"].status == "review"
