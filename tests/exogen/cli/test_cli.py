"""The command line, as whole processes."""

import json
import os
import subprocess
import sys

import pytest


def run(folder, *arguments, **environment):
    command = [sys.executable, "-m", "exogen", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, env=os.environ | environment, check=False)
    return done.returncode, done.stdout.decode("utf-8", "replace"), done.stderr.decode("utf-8", "replace")


def test_help_imports_no_heavy_library(tmp_path):
    status, shown, imports = run(tmp_path, "--help", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in imports.splitlines()}
    assert (status, "generate" in shown, "typer" in loaded) == (0, True, True)
    assert not loaded & {"numpy", "sympy", "pint", "scipy", "matplotlib", "pydantic", "typst", "lark", "IPython"}


def test_list_as_json(tmp_path):
    listed = json.loads(run(tmp_path, "list", "--json")[1])
    assert len(listed) == 16
    assert all(e["languages"] == ["fr", "en"] and e["title"] and e["level"] and e["summary"] for e in listed)


def test_calc_as_json_with_a_formula_that_starts_with_a_sign(tmp_path):
    done = json.loads(run(tmp_path, "calc", "-b/a", "a=2 +- 0.1", "b=-4", "--json", "--draws", "1000")[1])
    assert (done["value"], done["uncertainty"]) == pytest.approx((2, 0.1))
    assert set(done["monte_carlo"]) == {"mean", "uncertainty", "interval_95"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("init tp --count 2 --exercises glasware", "Did you mean glassware?"),
        ("init tp --exercises glassware", "either --roster FILE or --count N"),
        ("init tp --count 2 --exercises glassware --lang de", "'fr' or 'en'"),
        ("init tp --roster none.csv --exercises glassware", "none.csv"),
        ("generate tp", "exogen init"),
        ("grade tp --run sometimes", "'sometimes'"),
    ],
)
def test_a_wrong_call_exits_2_with_one_message(tmp_path, arguments, words):
    status, _, error = run(tmp_path, *arguments.split())
    assert (status, words in error, "Traceback" in error, list(tmp_path.iterdir())) == (2, True, False, [])


def test_a_folder_with_spaces_and_accents_on_a_legacy_console(tmp_path):
    def legacy(*arguments):
        return run(tmp_path, *arguments, PYTHONIOENCODING="ascii", PYTHONUTF8="0")

    status, shown, _ = legacy("init", "TP d'été", "--count", "2", "--exercises", "conductivity")
    assert (status, 'exogen generate "TP d\'ete"' in shown) == (0, True)
    status, _, error = legacy("grade", "TP d'été", ".")
    assert (status, "exogen generate" in error) == (2, True)
    assert "Next:" in legacy("generate", "TP d'été")[1]
    assert "(2.00 +/- 0.10) ohm" in legacy("calc", "R", "R=2 +- 0.1 ohm")[1]


def test_check_exits_1_on_an_unsound_exercise(tmp_path):
    run(tmp_path, "new", "cube")
    (tmp_path / "cube" / "en.md").write_text("# No questions\n", encoding="utf-8")
    status, shown, _ = run(tmp_path, "check", "cube", "--draws", "1")
    assert (status, "UNSOUND" in shown) == (1, True)
