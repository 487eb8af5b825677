"""Each sheet has its own letters, and everything that shows or reads them agrees."""

import json
import re

import pypdfium2
import pytest

import exogen
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part

MODEL = """from exogen import Choice
def build(lab):
    lab.given("b", (1, 9), "m")
    lab.ask("pick", Choice("k0"){order})
"""
BIRDS = ["heron", "magpie", "sparrow", "thrush"]


def write(home, labels=BIRDS, prompt="Which bird?", remark="It fishes.", after="", order=""):
    folder = home / "birds"
    folder.mkdir()
    (folder / "model.py").write_text(MODEL.format(order=order), encoding="utf-8")
    options = "\n".join(f"- [k{rank}] {label}" for rank, label in enumerate(labels))
    text = f"# Birds\n\n{{{{ b }}}}\n\n::: question pick\n{prompt}\n\n{options}\n::: remark\n{remark}\n:::\n\n{after}\n"
    (folder / "en.md").write_text(text, encoding="utf-8")
    return folder


def orders(folder):
    exercise = Exercise(folder)
    return {tuple(draw_part(exercise, str(seed)).statement("en").prompts["pick"].options) for seed in range(30)}


def pdf_text(file):
    return " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(file))


@pytest.mark.parametrize(
    "text",
    [
        {},
        {"remark": "A heron is a wader, and $b$ is its height in a type B evaluation (in °C)."},
        {"remark": "C'est l'oiseau d'eau qui a pêché."},
        {"labels": ["a value below 0.9", "because all pairs count", "a trend"]},
    ],
)
def test_the_right_option_takes_every_letter(tmp_path, text):
    found = orders(write(tmp_path, **text))
    assert {order.index("k0") for order in found} == set(range(len(text.get("labels", BIRDS))))


@pytest.mark.parametrize(
    "text",
    [
        {"order": ".in_order()"},
        {"labels": ["oui", "non"]},
        {"labels": ["True", "False", "One cannot tell"]},
        {"labels": ["target 1", "target 2", "target 3"]},
        {"labels": ["0,1 %", "1 %", "10 %"]},
        {"labels": ["the first meter", "the second meter", "the dial"]},
        {"labels": ["heron", "magpie", "none of the above"]},
        {"labels": ["héron", "pie", "aucune de ces réponses"]},
        {"labels": ["héron", "pie", "les deux"]},
        {"labels": ["heron", "magpie", "a and b together"]},
        {"remark": "Answer b forgets the legs."},
        {"remark": "La réponse « B » oublie les pattes."},
        {"remark": "Not c), which is small."},
        {"remark": "Only a is a wader."},
        {"remark": "**d** is brown."},
        {"remark": "$c$ is small."},
        {"remark": "The last is brown."},
        {"remark": "Les deux premières sont grandes."},
        {"prompt": "Which bird? If (b), say why."},
        {"after": "From now on, take option a."},
    ],
    ids=str,
)
def test_an_order_that_means_something_is_kept(tmp_path, text):
    assert orders(write(tmp_path, **text)) == {tuple(f"k{i}" for i in range(len(text.get("labels", BIRDS))))}


def test_a_lone_symbol_stands_at_its_own_letter(tmp_path):
    found = orders(write(tmp_path, ["$c$", "$V$", "the area $A$", "$m$"]))
    assert found == {("k2", "k1", "k0", "k3"), ("k2", "k3", "k0", "k1")}


@pytest.fixture
def homework(tmp_path):
    exogen.init(tmp_path / "work", exercises=[write(tmp_path)], count=6, lang="en", secret="chalk")
    exogen.generate(tmp_path / "work", shared=True)
    return tmp_path / "work"


def key_letters(homework):
    exogen.keys(homework, pdf=False)
    students = json.loads((homework / "keys" / "answers.json").read_bytes())["students"]
    return {id_: student["questions"][0]["answer"][0] for id_, student in students.items()}


def test_the_sheet_the_key_and_the_marker_agree(homework):
    letters = key_letters(homework)
    assert len(set(letters.values())) > 1
    rows = "".join(f"{id_};1.1;{next(iter(letters.values()))}\n" for id_ in letters)
    (homework.parent / "paper.csv").write_text(f"student;question;answer\n{rows}", encoding="utf-8")
    results = exogen.grade(homework, [homework.parent / "paper.csv"]).results.students
    exogen.keys(homework)
    for id_, letter in letters.items():
        cells = json.loads(next(homework.glob(f"handouts/**/{id_}.ipynb")).read_bytes())["cells"]
        assert re.search(rf"\b{letter}\)\W+heron", "".join(line for cell in cells for line in cell["source"]))
        assert f"{letter}) heron" in pdf_text(next(homework.glob(f"handouts/**/{id_}.pdf")))
        assert pdf_text(homework / "keys" / f"{id_}.pdf").count(f"{letter}) heron") >= 2
        mark = results[id_].questions["birds.pick"]
        assert (mark.expected, mark.points) == (f"{letter}) heron", letter == mark.given)


def test_the_class_notebook_shows_each_students_own_letters(homework):
    letters = key_letters(homework)
    students = json.loads((homework / "keys" / "answers.json").read_bytes())["students"]
    cells = json.loads((homework / "handouts" / "class.ipynb").read_bytes())["cells"]
    code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    for id_, student in students.items():
        names = {}
        exec(code.replace('SHEET = ""', f'SHEET = "{student["code"]}"'), names)
        shown = [eval(call, names)._repr_markdown_() for call in re.findall(r"^statement\(\d+\)", code, re.M)]
        assert re.search(rf"\b{letters[id_]}\)\W+heron", "\n".join(shown))


def edit(homework, old, new):
    text = next(homework.glob("**/birds/en.md"))
    text.write_text(text.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_sheets_keep_their_letters_when_the_text_is_reordered(homework):
    before = key_letters(homework)
    edit(homework, "- [k0] heron\n- [k1] magpie", "- [k1] magpie\n- [k0] heron")
    assert key_letters(homework) == before


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("It fishes.", "Answer a fishes.", "by its letter"), ("[k1]", "[k9]", "not those that the sheets list")],
)
def test_an_edit_that_would_falsify_the_letters_is_refused(homework, old, new, words):
    edit(homework, old, new)
    with pytest.raises(exogen.ExogenError, match=words):
        key_letters(homework)
