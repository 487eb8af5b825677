"""What the page of every exercise holds, and what it must not."""

import json
import re
from html import unescape

import pytest

import exogen


@pytest.fixture(scope="module", params=[("fr", False), ("en", True)], ids=["homework", "bench"])
def folder(request, tmp_path_factory):
    (lang, own), folder = request.param, tmp_path_factory.mktemp("catalogue") / "all"
    names = ["calorimetry", "capacitor"] if own else [entry.name for entry in exogen.catalogue()]
    exogen.init(folder, exercises=names, count=1, lang=lang, secret="web", own_readings=own)
    exogen.generate(folder, pdf=False, web=True)
    return folder


def test_it_holds_no_answer(folder):
    exogen.keys(folder, pdf=False)
    (key,) = json.loads((folder / "keys" / "answers.json").read_bytes())["students"].values()
    source = (folder / "handouts" / "s001.html").read_text(encoding="utf-8")
    exercises = source.split("<article")[1:]
    text = "".join(unescape(re.sub("</?m[a-z]+[^>]*>", "", source)).split())
    # What follows from readings yet to be taken has no answer.
    telling = [q["answer"] or "" for q in key["questions"] if q["kind"] in ("result", "function", "column", "text")]
    assert [answer for answer in telling if len(answer) > 8 and "".join(answer.split()) in text] == []
    # No attribute tells the right option, and the script is given nothing on the questions.
    assert set(re.findall(r'<input type="radio" name="[^"]+" value="[a-z]"([^>]*)>', source)) == {""}
    assert not any(q["id"] in exercises[-1].partition("<script>")[2] for q in key["questions"])
    assert [q["id"] for q in key["questions"] if f'name="{q["id"]}"' not in source] == []


def test_it_fits_a_phone_with_its_math_and_its_figures(folder, phone):
    page = phone(folder / "handouts" / "s001.html")
    page.evaluate("for (const details of document.querySelectorAll('details')) details.open = true")
    page.evaluate("fitWide()")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("mfrac").count() and not page.locator("merror, .math code").count()
    assert re.findall(r".{0,20}(?:§|\\[a-z]+|\$).{0,20}", page.locator("main").text_content()) == []
    assert set(page.evaluate("[...document.querySelectorAll('img[src]')].map(i => i.naturalWidth > 0)")) == {True}


def test_an_angle_is_not_offered_in_percent(tmp_path):
    exogen.init(tmp_path / "tp", exercises=["refraction"], count=1, lang="en", own_readings=True)
    exogen.generate(tmp_path / "tp", pdf=False, web=True)
    source = (tmp_path / "tp" / "handouts" / "s001.html").read_text(encoding="utf-8")
    assert set(re.findall(r"<option[^>]*>([^<]*)<", source)) == {"°", "rad"}
