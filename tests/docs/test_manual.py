"""The manual's files are written, its commands run and its examples checked, page by page."""

import doctest
import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner
from uncertainties import ufloat

import exogen
from exogen.assignment.results import Results
from exogen.cli.app import app

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
# A block is a file when the line before it is only that file's name.
BLOCK = re.compile(r"(?:^`([\w./-]+)` ?:\n\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def write_files(page):
    for name, _, content in blocks(page):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(content, encoding="utf-8")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text("utf-8")], ids=lambda p: p.name
)
def test_commands(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(page)
    sessions = "".join(content for _, language, content in blocks(page) if language == "console")
    for session in sessions.split("$ ")[1:]:
        line, *printed = session.splitlines()
        program, *arguments = shlex.split(line)
        if arguments[0] == "grade" and arguments[2:] in (["returned"], ["rendus"]):
            # The guide has the reader copy a hand-out there.
            Path(arguments[2]).mkdir()
            shutil.copy(Path(arguments[1], "handouts", "alice-martin.ipynb"), arguments[2])
        done = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert (program, done.exit_code) == ("exogen", 0), line
        assert set(printed) <= set(done.output.splitlines())
        assert "Not graded" not in done.output


def test_python_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(ROOT / "docs" / "formats.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 5) == (0, True)


def test_the_sample_of_results_has_every_field():
    sample = next(json.loads(text) for _, kind, text in blocks(ROOT / "docs" / "formats.md") if '"unmatched"' in text)
    assert Results.model_validate(sample).model_dump() == sample


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"`[^`\n]*`", "", page.read_text(encoding="utf-8"))
    assert [link for link in re.findall(r"\]\((?!http|#)([^)#]+)", prose) if not (page.parent / link).exists()] == []


def test_the_catalogue_page_is_that_of_todays_exercises():
    page = (ROOT / "docs" / "catalogue.md").read_text(encoding="utf-8")
    assert [exercise.name for exercise in exogen.catalogue("en") if exercise.summary not in page] == []
    _, by_level, by_skill, *_ = page.split("\n## ")
    names = {exercise.name for exercise in exogen.catalogue()}
    assert set(re.findall(r"\(#([\w-]+)\)", by_level)) == set(re.findall(r"\(#([\w-]+)\)", by_skill)) == names
    assert f"There are {len(names)} exercises" in page


def test_the_pendulum_gets_named_mistakes_and_follow_through_with_no_further_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_files(ROOT / "docs" / "authoring.md")
    assert len(Path("pendulum/model.py").read_text(encoding="utf-8").splitlines()) < 40
    exogen.init("tp", exercises=["pendulum"], count=1, lang="en", secret="manual")
    exogen.generate("tp", pdf=False)
    exogen.keys("tp", pdf=False)
    data = json.loads(Path("tp/keys/answers.json").read_text(encoding="utf-8"))["students"]["s001"]["data"]["pendulum"]

    # A student who forgets √n, and is right from there on.
    T, L, u_L = np.array(data["T"]), data["L"] / 100, 0.003 / 3**0.5
    g = 4 * np.pi**2 * L / T.mean() ** 2
    u_g = g * np.hypot(u_L / L, 2 * T.std(ddof=1) / T.mean())
    z = abs(g - 9.81) / u_g
    answers = {
        "length": "1.7 mm",
        "period": f"{ufloat(T.mean(), T.std(ddof=1)):.2u} s",
        "formula": "g*sqrt((u(L)/L)^2 + 4*(u(T)/T)^2)",
        "gravity": f"{ufloat(g, u_g):.2u} m/s^2",
        "z": f"{z:.1e}",
        "agrees": "yes" if z < 2 else "no",
    }
    rows = ["student;question;answer", *(f"s001;pendulum.{name};{text}" for name, text in answers.items())]
    Path("paper.csv").write_text("\n".join(rows), encoding="utf-8")
    marks = exogen.grade("tp", ["paper.csv"]).results.students["s001"].questions
    assert [mark.points for mark in marks.values()] == [1, 1.4, 1, 2, 1, 1]
    assert "forgot-sqrt-n" in marks["pendulum.period"].reasons
    assert "follow-through" in marks["pendulum.gravity"].reasons
