"""The practice page as a student uses it. `agreement.py` holds the whole catalogue against the marker."""

from pathlib import Path

import pytest

import exogen
from tests.browser import PHONE, serious_faults
from tests.practice.agreement import compared, open_draw, said

AWKWARD = Path(__file__).parent / "awkward"
QUESTIONS = "formula speed z agrees middle rise apex level squares odd either rounded count pascal"
NUMBERS = {name: f"1.{rank}" for rank, name in enumerate(QUESTIONS.split(), 1)}
# Worked out by hand, from the comments of the model.
ANSWERS = {
    ("speed", "right"): [
        "(25.00 ± 0.25) m/s",
        "v = 25,00 +- 0,25 m.s-1",
        "(2,500 ± 0,025).10^1 ms-1",
        "(2,500 ± 0,025) 10^1 m·s⁻¹",
        "2.500 ± 0.025 e1 m/s",
        "2500 cm/s ± 0.25 m/s",
        "(90.00 ± 0.90) km/h",
        "25.00(25) m/s",
        "25000000000000000 ± 250000000000000 fm/s",
        "25.00 m/s ± 1.0 %",
        "[24.75 ; 25.25] m/s",
        "v = 25.00 m/s ; u(v) = 0.25 m/s",
        "On trouve (25,00 ± 0,25) mètres par seconde.",
        "v = 100/4 = (25.00 ± 0.25) m/s, from the table",
    ],
    ("speed", "partial"): [
        "25.00 ± 0.25",
        "(25.00 ± 0.25) kg",
        "(25.0 ± 0.25) m/s",
        "25.00 m/s",
        "u(v) = 0.25 m/s",
        "(25.00 ± 0.35) m/s",
        "(25.00 ± 0.25) km/s",
    ],
    ("speed", "wrong"): ["(31 ± 7) m/s", "0", "1e999 ± 1e999 m/s", "(0 ± 0) m/s"],
    ("speed", "unjudged"): [
        "v (m/s) = 25.00 ± 0.25",
        "(1500 ± 15) m/min",
        "(55.92 ± 0.56) mph",
        "100/4",
        "25.00 or 26.00 m/s",
        "not (25.00 ± 0.25) m/s",
        "<script>alert(1)</script>",
        "constructor",
        "25 constructor",
        "9" * 400,
        "(" * 499,
        "1 " * 5000,
    ],
    ("speed", "blank"): ["", "  "],
    ("z", "right"): ["1.6", "-1,6", "z = 1.6 < 2"],
    ("z", "wrong"): ["3.9"],
    ("z", "unjudged"): ["z < 2", "less than 1.6"],
    ("middle", "right"): ["(21.50 ± 0.25) °C", "(294.65 ± 0.25) K", "21,50 ± 0,25 degrés Celsius", "21.50 ± 0.25 C"],
    ("middle", "partial"): ["(21.50 ± 0.25) K"],
    ("rise", "right"): ["(6.60 ± 0.50) K", "(6.60 ± 0.50) °C"],
    ("apex", "right"): ["60°04,0′ ± 2,0′", "60°04' ± 2'", "(60.067 ± 0.033)°", "(1.04836 ± 0.00058) rad"],
    ("apex", "partial"): ["60°04' ± 4'"],
    ("level", "right"): ["63.0 dB"],
    ("level", "partial"): ["63.0", "63.01 dB"],
    ("squares", "right"): ["1,4 ; 5,8 ; 9,6 ; 81,0", "[1.44, 5.76, 9.61, 81] cm^2", "144 576 961 8100 mm²"],
    ("squares", "partial"): ["1.4 ; 5.8 ; 6.2 ; 81.0", "1 ; 6 ; 10 ; 81"],
    ("squares", "wrong"): ["7 ; 7 ; 7 ; 7"],
    ("squares", "unjudged"): ["1.4 ; 5.8 ; 9.6", "see my table"],
    ("odd", "right"): ["4", "la 4e", "n°4"],
    ("odd", "wrong"): ["2"],
    ("odd", "unjudged"): ["9.00 cm", "17"],
    ("either", "right"): ["1.25 m", "156 cm"],
    ("either", "wrong"): ["1.40 m"],
    ("rounded", "right"): ["1.4 kg", "1400 g", "1,400 g", "1 400 g", "1,4 10-3 t", "1,4×10³ g"],
    ("rounded", "wrong"): ["1401 g"],
    ("count", "right"): ["4", "4 chiffres significatifs"],
    ("count", "wrong"): ["1", "3.999"],
    ("pascal", "right"): ["kg.m-1.s-2", "kg/(m*s^2)", "kg/m/s²", "1 Pa = 1 kg m^-1 s^-2"],
    ("pascal", "wrong"): ["N/m^2", "kg.m.s-2"],
    ("pascal", "unjudged"): ["kg/m.s2", "a pressure"],
}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    out = tmp_path_factory.mktemp("practice") / "a page.html"
    return exogen.practice([AWKWARD, "focal-length"], out=out, count=2, lang="en", secret="page").file


@pytest.fixture
def page(browser):
    context, faults = browser.new_context(**PHONE), []
    page = context.new_page()
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


def question(page, number):
    return page.locator(f'[id="q{number}"]')


def check(page, number, text):
    question(page, number).locator("input").fill(text)
    question(page, number).locator("input").press("Enter")
    return question(page, number).locator(".verdict")


def test_answers_worked_out_by_hand(page, file):
    open_draw(page, file, "awkward")
    cases = {(name, text): state for (name, state), texts in ANSWERS.items() for text in texts}
    shown = said(page, *([(NUMBERS[name], text)] for name, text in cases))
    assert {case: one["state"] for case, one in zip(cases, shown, strict=True)} == cases


@pytest.mark.parametrize(
    ("exercise", "lang", "convention"),
    [(AWKWARD, "en", "standard"), ("multimeter", "fr", "one-digit"), ("refraction", "fr", "expanded")],
)
def test_it_agrees_with_the_marker(page, tmp_path, exercise, lang, convention):
    cases = list(compared(page, tmp_path, exercise, spellings=2, lang=lang, convention=convention))
    assert [str(case) for case in cases if case.is_fault] == []
    assert {"key", "spelling", "mistake", "option", "following"} <= {case.family for case in cases}


def test_each_aspect_is_told_with_the_mistake(page, file):
    open_draw(page, file, "awkward")
    (told,) = said(page, [("1.2", "25.00 ± 0.35")])  # 0.6 % + 0.8 %
    assert told["aspects"] == {"value": "right", "uncertainty": "wrong", "unit": "wrong", "digits": "right"}
    assert "uncertainties simply added" in told["text"]


def test_what_may_follow_from_an_error_is_judged_once_that_is_corrected(page, file):
    open_draw(page, file, "awkward")
    check(page, "1.2", "(25.00 ± 0.10) m/s")
    verdict = check(page, "1.3", "4.0")
    assert verdict.get_attribute("data-state") == "unjudged" and "1.2" in verdict.inner_text()
    assert question(page, "1.3").locator(".expected").is_visible()
    assert not question(page, "1.2").locator(".expected").is_visible()
    check(page, "1.2", "(25.00 ± 0.25) m/s")
    assert verdict.get_attribute("data-state") == "wrong"


def test_a_right_answer_taken_up_as_it_was_rounded_is_not_called_wrong(page, tmp_path):
    out = exogen.practice(["water-hardness"], out=tmp_path / "p.html", count=1, secret="agreement").file
    open_draw(page, out, "water-hardness")
    mean, result = ("1.1", "5,87 mmol/L"), ("1.5", "(5,870 ± 0,086) mmol/L")
    shown = said(page, [mean], [result], [mean, result])
    assert [one["state"] for one in shown] == ["right", "partial", "unjudged"]


def test_a_formula_only_has_its_solution_and_an_authors_text_stays_text(page, file):
    open_draw(page, file, "awkward")
    formula = question(page, "1.1")
    assert "cannot judge a formula" in formula.inner_text() and not formula.locator("input").count()
    formula.get_by_text("Worked solution").tap()
    assert formula.locator(".expected mfrac").is_visible()
    assert "</script><b>cases</b> & {braces}" in page.locator("h2").inner_text()
    assert page.title() == "Practice" and not page.locator("img[onerror]").count()


def test_new_numbers_and_what_is_kept(page, file):
    open_draw(page, file, "focal-length")
    first = page.locator("main").inner_text()
    check(page, "1.2", "12 cm")
    page.get_by_role("button", name="New numbers").tap()
    page.wait_for_selector('[data-draw="focal-length/2"]')
    assert page.locator("main").inner_text() != first
    assert question(page, "1.2").locator("input").input_value() == ""
    assert page.evaluate("Promise.all([...document.images].map((one) => one.decode())).then((all) => all.length)") > 0
    page.go_back()
    page.wait_for_selector('[data-draw="focal-length/1"]')
    page.goto("about:blank")
    page.goto(file.as_uri())
    page.wait_for_selector('[data-draw="focal-length/1"]')
    assert question(page, "1.2").locator("input").input_value() == "12 cm"
    assert question(page, "1.2").locator(".verdict").inner_text()
    page.select_option("#exercise", "awkward")
    page.wait_for_selector('[data-draw="awkward/1"]')
    assert not page.get_by_role("button", name="New numbers").is_visible()


def test_it_works_with_no_storage_and_says_when_the_browser_is_too_old(page, file):
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } })")
    open_draw(page, file, "awkward")
    assert check(page, "1.3", "1.6").get_attribute("data-state") == "right"
    page.add_init_script("delete window.DecompressionStream")
    page.reload()
    assert "too old" in page.locator("main").inner_text()


def test_on_a_phone_nothing_overflows_and_axe_finds_no_serious_fault(page, file):
    open_draw(page, file, "awkward")
    for number, text in [("1.2", "25.01 ± 0.35"), ("1.3", "?"), ("1.5", "(21.50 ± 0.25) °C"), ("1.10", "1")]:
        check(page, number, text)
    page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") == 360
