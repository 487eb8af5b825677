"""`exogen practice`, as the teacher runs it."""

import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

import exogen
from exogen.assignment.folder import Assignment
from exogen.cli.app import app
from exogen.commands.draws import plan_draws
from exogen.messages import catalogue

AWKWARD = Path(__file__).parent / "awkward"


def test_it_says_what_the_page_cannot_judge_and_when_the_readings_repeat(tmp_path):
    out = tmp_path / "new folder" / "page.html"
    done = CliRunner().invoke(app, ["practice", str(AWKWARD), "--out", str(out), "--count", "2"])
    assert done.exit_code == 0
    assert "awkward: 1 draw" in done.output and "awkward 1.1, awkward 1.15" in done.output
    assert "gives its answers away" in done.output
    assert '<html lang="en">' in out.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["model.py", "page"])
def test_no_other_kind_of_file_is_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine", encoding="utf-8")
    with pytest.raises(exogen.ExogenError, match=r"\.html"):
        exogen.practice(["free-fall"], out=tmp_path / name)
    assert (tmp_path / name).read_text(encoding="utf-8") == "mine"


def test_even_an_assignments_secret_gives_none_of_its_sheets(tmp_path):
    exogen.init(tmp_path, exercises=["focal-length"], count=3, secret="the same secret")
    exogen.generate(tmp_path, pdf=False)
    assignment = Assignment(tmp_path)
    graded = {assignment.frozen_sheet(id_).parts["focal-length"].signature for id_ in assignment.all_codes}
    plan = plan_draws(["focal-length"], count=4, secret="the same secret")[0]
    assert len(graded | {plan.sheet(rank).parts[0].signature for rank in range(4)}) == 7
    page = exogen.practice(["focal-length"], out=tmp_path / "page.html", count=1, secret="the same secret")
    assert "the same secret" not in page.file.read_text(encoding="utf-8")


def test_draws_share_their_text_and_figures(tmp_path):
    one, four = (exogen.practice(["focal-length"], out=tmp_path / "p.html", count=n, secret="s").size for n in (1, 4))
    assert one + 49 * (four - one) / 3 < 500_000


def test_every_word_that_the_script_names_exists():
    scripts = "".join(f.read_text("utf-8") for f in (Path(__file__).parents[2] / "templates/web").glob("practice*.js"))
    named = set(re.findall(r'\b(?:word|unjudged)\("([\w-]+)"', scripts)) - {"power-of-ten"}
    for lang in ("fr", "en"):
        assert len(named) > 10 and named <= {*catalogue("practice", lang), *catalogue("feedback", lang)}
