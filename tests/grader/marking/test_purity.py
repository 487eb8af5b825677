"""Marking stands alone, and says in the log what it could not do."""

import subprocess
import sys

import exogen
from grader.marking import choices


def test_marking_loads_nothing_of_folders_documents_or_runs():
    code = "import sys, grader.marking.judge; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    above = ("exogen.assignment", "exogen.publishing", "grader.grading", "grader.running", "grader.submissions")
    assert "grader.marking.judge" in loaded
    assert [name for name in loaded if name.startswith(above)] == []


def test_an_error_in_a_rule_goes_to_review_and_to_the_log(tmp_path, monkeypatch):
    def broken(*_):
        raise ZeroDivisionError("in a rule")

    monkeypatch.setattr(choices, "_chosen", broken)
    folder, roster, table = tmp_path / "class", tmp_path / "class.csv", tmp_path / "answers.csv"
    roster.write_text("id,name\nalice,Alice Martin\n", encoding="utf-8")
    table.write_text("id,question,answer\nalice,1.1,12 mL\n", encoding="utf-8")
    exogen.init(folder, roster=roster, exercises=["glassware"], lang="en")
    exogen.generate(folder)
    marks = exogen.grade(folder, [table]).results.students["alice"].questions
    assert next(iter(marks.values())).status == "review"
    log = (folder / "private" / "marking.log").read_text(encoding="utf-8")
    assert "'12 mL'" in log and "Traceback" in log and "ZeroDivisionError: in a rule" in log
    assert "Martin" not in log
