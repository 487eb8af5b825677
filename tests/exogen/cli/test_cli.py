"""The command line, as whole processes."""

import codecs
import json
import os
import re
import subprocess
import sys
from pathlib import Path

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
    assert len(listed) == 24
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


def test_all_help_is_french():
    from typer.main import get_command

    from exogen.cli.app import app

    names = list(get_command(app).commands)
    script = f"from exogen.cli.app import app\nfor name in {names}: app([name, '--help'], standalone_mode=False)"
    environment = os.environ | {"EXOGEN_LANG": "fr", "PYTHONUTF8": "1"}
    shown = subprocess.check_output([sys.executable, "-c", script], env=environment, encoding="utf-8")
    assert shown.count("Affiche cette aide") == len(names)
    assert re.findall(r"\b(?:[Tt]he|and|of|with|default|required|FILE|DIR|Options:)\b", shown) == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("grade", "Il manque l'argument DOSSIER."),
        ("init tp", "Il manque l'option --exercises."),
        ("corrige", "La commande « corrige » n'existe pas."),
        ("keys tp --no-pf", "L'option --no-pf n'existe pas. Vouliez-vous dire"),
        ("keys mon tp", "Argument en trop : tp."),
        ("export tp --to", "L'option --to attend une valeur."),
        ("check --draws 1,5", "La valeur de --draws doit être un nombre entier."),
        ("grade tp --run parfois", "La valeur « parfois » ne convient pas pour --run"),
    ],
)
def test_a_wrong_call_in_french_on_a_windows_console(tmp_path, arguments, words):
    environment = os.environ | {"EXOGEN_LANG": "fr", "PYTHONIOENCODING": "cp850"}
    command = [sys.executable, "-m", "exogen", *arguments.split()]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, env=environment, check=False)
    error = done.stderr.decode("cp850").replace("\u00a0", " ")
    assert (done.returncode, f"Erreur : {words}" in error, "Try" in error) == (2, True, False)


@pytest.mark.parametrize("encoding", ["cp437", "cp850", "cp1252", "ascii"])
def test_no_wording_loses_a_sign_on_a_legacy_console(encoding):
    from exogen.cli.console import _spell

    codecs.register_error("spell", _spell)
    files = (Path(__file__).parents[3] / "templates" / "notices").glob("*.toml")
    signs = set("’\u00a0").union(*(file.read_text(encoding="utf-8") for file in files)) - {"?"}
    assert [sign for sign in signs if b"?" in sign.encode(encoding, "spell")] == []


def test_calc_is_french_and_its_json_is_not(tmp_path):
    arguments = ("calc", "2*a", "a=1,50 +- 0,10", "b=1", "--draws", "1000")
    shown = run(tmp_path, *arguments, EXOGEN_LANG="fr", PYTHONUTF8="1")[1].replace("\u00a0", " ")
    assert "Résultat : 3,00 ± 0,20" in shown
    assert "Premier ordre : 3 ; u = 0,2\n" in shown
    assert "Attention : b n’a aucun effet sur la formule." in shown
    done = json.loads(run(tmp_path, *arguments, "--json", EXOGEN_LANG="fr")[1])
    assert (done["result"][:4], done["warnings"]) == ("3.00", ["b has no effect on the formula."])
