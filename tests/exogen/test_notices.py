"""All that the teacher is told exists in both languages, and stays English for scripts."""

import ast
import errno
import pickle
import re
import sys
from pathlib import Path
from string import Formatter
from types import SimpleNamespace

import pytest

import exogen
from exogen.errors import ExogenError, explain
from exogen.language import _desktop_languages, teacher_language
from exogen.notices import Notice, clauses, said, wordings

ROOT = Path(__file__).parents[2]
TOPICS = sorted({file.name.partition(".")[0] for file in (ROOT / "templates" / "notices").glob("*.toml")})
SOURCES = [file for package in ("exogen", "grader") for file in sorted((ROOT / package).rglob("*.py"))]


def french(what):
    return said(what, "fr").replace("\u00a0", "~")


def fields(wording):
    """But for `english`, another program's words, which French replaces."""
    return {name for _, name, _, _ in Formatter().parse(wording) if name} - {"english"}


@pytest.mark.parametrize("topic", TOPICS)
def test_both_languages_have_the_same_keys_and_fields(topic):
    en, fr = wordings(topic, "en"), wordings(topic, "fr")
    assert sorted(en.keys() ^ fr.keys()) == []
    assert [name for name in en if en[name] != "{english}" and fields(en[name]) != fields(fr[name])] == []


@pytest.mark.parametrize("topic", TOPICS)
def test_french_names_the_same_commands_and_options(topic):
    en, fr = wordings(topic, "en"), wordings(topic, "fr")
    code = re.compile(r"--[a-z-]+|(?<=`)exogen \w+|\blab\.\w+")
    assert [name for name in fr if not set(code.findall(en[name])) <= set(code.findall(fr[name]))] == []


def texts_given_to(call):
    """The literal texts among a call's arguments, those of f-strings and conditions too, but not of inner calls."""
    waiting = [*call.args, *(keyword.value for keyword in call.keywords)]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        elif not isinstance(node, ast.Call):
            waiting += ast.iter_child_nodes(node)


def calls(pattern):
    for file in SOURCES:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.fullmatch(pattern, ast.unparse(node.func)):
                yield f"{file.relative_to(ROOT)}:{node.lineno}", node


def test_no_words_for_the_teacher_stand_in_the_source():
    tellers = (
        r"Notice|(Exogen|Model)Error(\.\w+)?|cause_and_remedy|.*(faults|warnings|news)\.(append|extend)"
        r"|(\w+\.)?(progress|show|warn|fail)|print|Option|Argument"
    )
    found = [
        (where, text)
        for where, call in calls(tellers)
        for text in texts_given_to(call)
        if re.search(r"[A-Za-z]{2,}[,:]? [a-z]{2,}|^[A-Z][a-z]+(ing$|:)", text)  # a phrase, or a label
    ]
    assert found == []


def test_every_key_in_the_source_is_worded():
    unworded = []
    for where, call in calls(r"Notice|ExogenError\.at|ModelError\.of"):
        caller = ast.unparse(call.func)
        key = call.args[caller == "ExogenError.at"]
        if isinstance(key, ast.Constant):
            topic, name = (f"model.{key.value}" if caller == "ModelError.of" else key.value).split(".", 1)
            if (name if caller == "Notice" else f"{name}.cause") not in wordings(topic):
                unworded.append((where, key.value))
    assert unworded == []


def test_french_typography_and_numbers():
    assert french(Notice("calc.draws-lost", share=0.125)).startswith("La formule n’a pas de valeur pour 12,5~% des")
    assert french(Notice("review.not-a-mark.cause", cell="l'a ?")) == "«~l'a ?~» n’est pas une note"
    assert french(Notice("tables.too-large.cause", limit=2_000_000)).endswith(" plus de 2~000~000 cases")
    assert french(Notice("exercise.unclosed.remedy")).endswith(" que :::.")


@pytest.mark.parametrize(
    ("count", "en", "fr"),
    [(0, "0 notebooks", "0 notebook"), (1, "1 notebook", "1 notebook"), (2, "2 notebooks", "2 notebooks")],
)
def test_zero_is_singular_in_french_only(count, en, fr):
    notice = Notice("terminal.files-ipynb", count=count)
    assert (notice, french(notice)) == (en, fr)


def test_nested_notices_come_back_from_a_worker_in_either_language():
    said_twice = clauses([Notice("review.nothing"), Notice("review.points", points=1.5, maximum=2)])
    error = ExogenError.at("model.py", "model.unfair-data", 3, obstacle=said_twice)
    error.add_note(Notice("assignment.renumbered"))
    back = pickle.loads(pickle.dumps(explain(error)))
    assert back.startswith("model.py, line 3: these readings give no fair sheet: nothing; 1.5 / 2. They are")
    assert french(back).startswith(
        "model.py, ligne 3~: ces mesures ne donnent pas un sujet équitable~: rien~; 1,5 / 2."
    )
    assert french(back.values["error"].__notes__[0]).startswith("Les questions ont changé")


def test_other_errors_are_explained():
    refused = explain(PermissionError(errno.EACCES, "Permission denied", "tp"))
    assert refused.startswith("tp: Permission denied. Check")
    assert french(refused).startswith("tp~: accès refusé. Vérifiez")
    assert "erreur interne (KeyError~: 'x')" in french(explain(KeyError("x")))


def test_scripts_get_english_on_a_french_computer(monkeypatch):
    monkeypatch.setenv("EXOGEN_LANG", "fr")
    with pytest.raises(ExogenError) as raised:
        exogen.calc("a*", {"a": "1 +- 0.1"})
    assert str(raised.value).startswith("The formula cannot be read: ")
    assert raised.value.remedy == "Give each of its names as NAME=INPUT."
    assert raised.value.cause.partition(": ")[2] not in french(raised.value)


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("out_of = 0", "out_of~: Il faut un nombre supérieur à 0."),
        ('out_of = "vingt"', "Il faut un nombre, écrit sans guillemets"),
        ('language = "de"', "Choisissez parmi 'fr', 'en'."),
        ("drop = 3", "Il faut une liste"),
        ('due = "2027-13-45T"', "Il faut une date"),
        ("due = 3", "écrivez une date"),
        ("out_of = 2,5", "voyez la ligne 2, colonne 11."),
    ],
)
def test_what_libraries_say_of_a_setting_is_french_too(tmp_path, setting, words):
    from exogen.assignment.settings import read_settings

    (tmp_path / "assignment.toml").write_text(f'exercises = ["a"]\n{setting}\n', encoding="utf-8")
    with pytest.raises(ExogenError) as raised:
        read_settings(tmp_path / "assignment.toml")
    assert words in french(raised.value)


@pytest.fixture
def no_locale(monkeypatch):
    for name in ("EXOGEN_LANG", "LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("exogen.language._desktop_languages", _desktop_languages.__wrapped__)  # not cached
    return monkeypatch


@pytest.mark.parametrize(
    ("variables", "lang"),
    [
        ("LANG=fr_FR.UTF-8", "fr"),
        ("LANG=fr_CA.UTF-8 EXOGEN_LANG=en", "en"),
        ("LANG=C EXOGEN_LANG=FR", "fr"),
        ("LANG=fr_BE EXOGEN_LANG=de", "fr"),
        ("LANG=fr_FR.UTF-8 LC_ALL=C.UTF-8 LANGUAGE=fr", "en"),
        ("LANG=POSIX", "en"),
        ("LANG=de_DE.UTF-8", "en"),
        ("LANG=de_CH.UTF-8 LANGUAGE=de:fr:en", "fr"),
        ("LANG=fr_FR LC_MESSAGES=en_GB", "en"),
    ],
)
def test_the_language_follows_the_variables(no_locale, variables, lang):
    for variable in variables.split():
        no_locale.setenv(*variable.split("="))
    assert teacher_language() == lang


@pytest.mark.parametrize(("identifier", "lang"), [(0x040C, "fr"), (0x0C0C, "fr"), (0x0409, "en"), (0x0407, "en")])
def test_the_language_of_a_simulated_windows(no_locale, identifier, lang):
    kernel = SimpleNamespace(GetUserDefaultUILanguage=lambda: identifier)
    no_locale.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    no_locale.setattr(sys, "platform", "win32")
    assert teacher_language() == lang


def test_the_language_of_a_simulated_mac(no_locale, tmp_path):
    import plistlib

    no_locale.setattr(Path, "home", lambda: tmp_path)
    no_locale.setattr(sys, "platform", "darwin")
    assert teacher_language() == "en"
    (tmp_path / "Library" / "Preferences").mkdir(parents=True)
    preferences = plistlib.dumps({"AppleLanguages": ["fr-FR", "en-FR"]}, fmt=plistlib.FMT_BINARY)
    (tmp_path / "Library" / "Preferences" / ".GlobalPreferences.plist").write_bytes(preferences)
    assert teacher_language() == "fr"
