"""A web worksheet at 360 pixels, from its first field to its marks."""

import json
import shutil
from pathlib import Path

import pytest

import exogen
from exogen.commands.figures import figures
from grader.submissions.web_files import read_web_file
from tests.bench.room import ANSWERS, READINGS, Room, statuses
from tests.browser import serious_faults
from tests.web.student import answer, field, marks, save, saved_file

TESTS = Path(__file__).parents[1]
FUNCTION, PLOT = "titration.concentration", "refraction.plot"


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Room(tmp_path_factory.mktemp("bench"), count=2, lang="fr")
    exogen.generate(room.folder, pdf=False, web=True)
    return room


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    """With a function, columns and graphs."""
    folder = tmp_path_factory.mktemp("homework") / "tp"
    exercises = [TESTS / "notebooks" / "exercises" / "titration", TESTS / "columns" / "exercises" / "refraction"]
    exogen.init(folder, exercises=exercises, count=1, lang="en", secret="web")
    exogen.generate(folder, pdf=False, web=True)
    exogen.keys(folder, pdf=False)
    return folder


def page_of(room, rank=0):
    return room.folder / "handouts" / f"{room.ids[rank]}.html"


def key_of(folder):
    return json.loads((folder / "keys" / "answers.json").read_bytes())["students"]["s001"]


def test_a_sheet_filled_in_on_a_phone_gets_the_marks_of_a_notebook(room, phone, tmp_path):
    page, answers = phone(page_of(room)), ANSWERS | {"s": "0,5 s", "agrees": "oui"}
    for name, text in {"d": "0,3", "L": "985", "T": "1,98 ; 2,01\n1,97 2,00\n1,99", "theta": "21,4"}.items():
        field(page, f"reading pendulum.{name}").fill(text)
    field(page, "unit pendulum.L").select_option("mm")
    for name, text in answers.items():
        answer(page, f"pendulum.{name}", text)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert serious_faults(page) == []
    file = save(page, tmp_path)

    assert file.stat().st_size < 2000
    from_web = room.grade(file)[room.ids[0]]
    assert statuses(from_web).keys() == {"s"}
    room.hand_in(room.ids[1], READINGS | {"L": ("985", "mm")}, answers)
    assert marks(from_web) == marks(room.grade()[room.ids[1]])


def test_the_keys_type_where_the_cursor_is_and_a_closed_tab_loses_nothing(room, phone):
    page = phone(page_of(room))
    field(page, "pendulum.period").tap()
    for step in ("(", "1990", "±", "7", ")", "×10ⁿ", "−", "3 s"):
        if step[0].isdigit():
            page.keyboard.type(step)
        else:
            page.locator(".field:focus-within").get_by_role("button", name=step, exact=True).tap()
    answer(page, "pendulum.agrees", "non")
    field(page, "reading pendulum.T").fill("1,980 ; 2,01")
    field(page, "unit pendulum.T").select_option("ms")
    page.close()

    page, neighbour = phone(page_of(room)), phone(page_of(room, 1))
    names = ("pendulum.period", "reading pendulum.T", "unit pendulum.T")
    assert [field(page, name).input_value() for name in names] == ["(1990 ± 7)×10^-3 s", "1,980 ; 2,01", "ms"]
    assert page.locator("input:checked").get_attribute("value") == "b"
    assert page.locator("#progress").inner_text().split()[-3:] == ["2", "sur", "8"]
    assert field(neighbour, "pendulum.period").input_value() == ""


def test_a_saved_file_is_taken_up_on_another_device(room, phone, tmp_path):
    page = phone(page_of(room))
    page.on("dialog", lambda dialog: dialog.accept())
    answer(page, "pendulum.z", "0,13")
    file = save(page, tmp_path)
    page.locator("#erase").tap()
    page.reload()
    assert field(page, "pendulum.z").input_value() == ""

    answer(page, "pendulum.s", "0,016 s")
    (other := tmp_path / "other.json").write_text(saved_file("K7M-4QXP", {"pendulum.s": "1 s"}), encoding="utf-8")
    for chosen, told in ((page_of(room), "endommagé"), (other, "autre sujet"), (file, "dans la page")):
        page.locator("#saved-file").set_input_files(chosen)
        page.locator("#told", has_text=told).wait_for()
    assert [field(page, f"pendulum.{name}").input_value() for name in ("s", "z")] == ["0,016 s", "0,13"]


def test_a_browser_that_keeps_nothing_says_so_and_still_saves(room, phone, tmp_path):
    page = phone(page_of(room))
    page.add_init_script("Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied'); }})")
    page.reload()
    answer(page, "pendulum.z", "0,13")
    assert page.locator("#no-storage").is_visible()
    assert json.loads(save(page, tmp_path).read_bytes())["answers"] == {"pendulum.z": "0,13"}


# As typed: the values that are marked, or None if the teacher must look.
SERIES = {
    "1,98 2,00": ["1.98", "2.00"],
    "1,98, 2,00,": ["1.98", "2.00"],
    "1.98,2.00": ["1.98", "2.00"],
    "1,98 ; 2.00 ;": ["1.98", "2.00"],
    "[1.98, 2.00]": ["1.98", "2.00"],
    "T_1 (s)\r\n1,98\r\n2\r\n": ["1.98", "2"],
    "1\u202f980\n2\u00a0010,5": ["1980", "2010.5"],
    "1 980 ; 2 010,5": ["1980", "2010.5"],
    "198 201": ["198", "201"],
    "1,98E-03\n−2 × 10^-3\n3×10⁻³": ["1.98E-03", "-2e-3", "3e-3"],
    "1,98 s ; 2,00 s": ["1.98", "2.00"],
    "60° 30' ; 60°15′": ["60.5", "60.25"],
    "T = 1,98\n2,00\n2,01": None,
    "0\t1,98\n1\t2,00": None,
    "1,98,2,00": None,
    "1,98 ; 2,O0": None,
    "1,98 ± 0,01 ; 2,00": None,
}


def test_the_page_and_the_grader_read_a_series_alike(room, phone):
    page, found, warned = phone(page_of(room)), {}, {}
    for typed in SERIES:
        field(page, "reading pendulum.T").fill(typed)
        reading = {"values": page.evaluate("splitValues", typed), "unit": "s"}
        taken = read_web_file(saved_file("", {}, readings={"T": reading}).encode(), "a.json").readings["T"]
        found[typed] = None if taken.fault or taken.unit not in ("s", "°") else taken.values
        warned[typed] = page.locator('[data-id="pendulum.T"] .note').inner_text()
    assert found == SERIES
    misread = ("pas un nombre", "une seule colonne", "nombres seuls")
    assert {typed for typed, note in warned.items() if any(words in note for words in misread)} >= {
        typed for typed, values in SERIES.items() if values is None
    }
    assert "trop grand" in warned["198 201"] and "environ 10" in warned["1,98 2,00"]


def test_a_long_recording_is_pasted_at_once(room, phone, tmp_path):
    page = phone(page_of(room))
    field(page, "reading pendulum.T").fill("\n".join(["1,98", "2,00"] * 2500))
    assert field(page, "unit pendulum.T").locator("option").all_inner_texts() == ["s", "ms", "min", "h"]
    assert (
        read_web_file(save(page, tmp_path).read_bytes(), "a").readings["pendulum.T"].values == ["1.98", "2.00"] * 2500
    )


def test_a_table_is_copied_with_the_decimal_sign_of_its_language(tmp_path, phone):
    exogen.init(tmp_path / "tp", exercises=["acid-base-titration"], count=1, lang="fr", secret="web")
    exogen.generate(tmp_path / "tp", pdf=False, web=True)
    exogen.keys(tmp_path / "tp", pdf=False)
    page, data = phone(tmp_path / "tp" / "handouts" / "s001.html"), key_of(tmp_path / "tp")["data"]
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Copier pour un tableur").tap()
    page.get_by_role("button", name="Copié").wait_for()
    rows = zip(data["acid-base-titration"]["V_col"], data["acid-base-titration"]["V_pH"], strict=True)
    expected = ["V_col (mL)\tV_pH (mL)", *(f"{one:.1f}\t{other:.1f}".replace(".", ",") for one, other in rows)]
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == expected


def test_a_function_a_column_and_a_graph(homework, phone, tmp_path):
    page = phone(homework / "handouts" / "s001.html")
    field(page, FUNCTION).tap()
    page.keyboard.press("Control+End")
    page.keyboard.type("n = c * V_eq\nreturn n / V_0")
    columns = {q["id"]: q["values"] for q in key_of(homework)["questions"] if q["kind"] == "column"}
    answer(
        page, "refraction.sines", "\n".join(f"{value:.3f}".replace(".", ",") for value in columns["refraction.sines"])
    )
    answer(page, "refraction.heights", "h (mm)\n" + "".join(f"{value}\n" for value in columns["refraction.heights"]))
    field(page, PLOT).set_input_files(homework / "students.csv")
    page.get_by_text("cannot be read as a picture").wait_for()
    field(page, PLOT).set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": page.screenshot()})
    page.locator(".picture[src]").wait_for()
    page.reload()
    assert serious_faults(page) == []

    homework = shutil.copytree(homework, tmp_path / "tp")
    result = exogen.grade(homework, [save(page, tmp_path)], trust=True).results.students["s001"]
    assert {id_: mark.status for id_, mark in result.questions.items() if mark.status != "blank"} == {
        FUNCTION: "correct",
        "refraction.sines": "correct",
        "refraction.heights": "correct",
        PLOT: "review",
    }
    assert figures(homework, "s001", PLOT).given == [page.locator(".picture[src]").get_attribute("src")]


@pytest.mark.parametrize(
    ("text", "run", "status"),
    [
        ("def concentration(c, V_0, V_eq):\n\u00a0   return np.prod([c × V_eq]) / V_0", "auto", "correct"),
        ("def concentration(c, V_0, V_eq):\n    return c * V_0 / V_eq", "auto", "wrong"),
        ("def concentration(c, V_0, V_eq):\n    return c * V_eq / V_0", "never", "review"),
        ("return c * V_eq / V_0", "auto", "review"),
    ],
)
def test_a_function_is_run_or_else_shown_to_the_teacher(homework, tmp_path, text, run, status):
    (file := tmp_path / "a.json").write_text(saved_file(key_of(homework)["code"], {FUNCTION: text}), encoding="utf-8")
    mark = exogen.grade(homework, [file], run=run, trust=True).results.students["s001"].questions[FUNCTION]
    assert mark.status == status
    assert mark.given.endswith(text[-5:])
