"""What people write stays plain text in every document."""

import csv
import io
import json
from html.parser import HTMLParser

import openpyxl
import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

import exogen
from exogen.publishing import pdf
from tests.classroom.teacher import WHY, Teacher, pdf_text, rows_of, squeezed

TEXTS = [
    "<script>alert(1)</script><img src=x>",
    '#panic("x") *b* _i_ @ref ] // `c`',
    "{{ 7*7 }} {% raw %} {name}",
    r"$\frac{a}{b}$ \alpha & 50%",
    'O\'Neil "Bob"; a,b',
    "=HYPERLINK(1+1)",
]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(html)

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)


def roster(names):
    stream = io.StringIO()
    csv.writer(stream).writerows([("id", "name"), *((f"s{n}", name) for n, name in enumerate(names))])
    return stream.getvalue()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Each text is a student's name, their answer (after "R") and the teacher's comment (after "C")."""
    teacher = Teacher(tmp_path_factory.mktemp("markup"), roster(TEXTS), title=" ".join(TEXTS[:3]))
    teacher.grade(*(teacher.hand_in(f"s{n}", why=f"{text} R") for n, text in enumerate(TEXTS)))
    rows = zip(teacher.review(), TEXTS, strict=True)
    teacher.save_review([row | {"commentaire": f"{text} C"} for row, text in rows])
    exogen.generate(teacher.folder)
    exogen.keys(teacher.folder)
    exogen.export(teacher.folder, to="pronote", provisional=True)
    return teacher.folder


@pytest.mark.parametrize(("n", "text"), list(enumerate(TEXTS)))
def test_in_pdfs_and_notebooks(folder, n, text):
    assert squeezed(text) in pdf_text(folder / "handouts" / f"s{n}.pdf")
    key = pdf_text(folder / "keys" / f"s{n}.pdf")
    assert squeezed(f"{text} R") in key and squeezed(f"{text} C") in key
    heading = "".join(json.loads((folder / "handouts" / f"s{n}.ipynb").read_bytes())["cells"][0]["source"])
    page = Page(MarkdownIt().use(dollarmath_plugin).render(heading))
    assert text in page.text and not {"script", "img"} & set(page.tags)


def test_in_the_report(folder):
    html = (folder / "results" / "report.html").read_text(encoding="utf-8")
    page = Page(html)
    assert all(f"{text} R" in page.text for text in TEXTS)
    assert "<script>alert" not in html and "img" not in page.tags


def test_in_tables(folder):
    guarded = [*TEXTS[:-1], f"'{TEXTS[-1]}"]
    results = folder / "results"
    assert [row["nom"] for row in rows_of(results / "grades.csv")] == guarded
    assert [next(iter(row.values())) for row in rows_of(results / "pronote.csv")] == guarded
    assert [row["réponse"] for row in rows_of(results / "review.csv")] == [f"{text} R" for text in guarded]
    cells = openpyxl.load_workbook(results / "grades.xlsx").active["B"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in TEXTS]
    students = json.loads((results / "results.json").read_bytes())["students"].values()
    assert [student["questions"][WHY]["comment"] for student in students] == [f"{text} C" for text in TEXTS]


def test_other_alphabets_are_printed(tmp_path):
    names = ["Éloïse Œuvray", "Nguyễn Thị Ánh", "Łukasz Şahin", "Дарья Иванова", "Νίκος Παππάς"]
    teacher = Teacher(tmp_path, roster(names), generate=False)
    assert teacher.generate(pdf=True).warnings == []
    whole = pdf_text(teacher.folder / "handouts" / "all.pdf")
    assert all(squeezed(name) in whole for name in names)


def test_a_name_that_no_font_can_print_is_pointed_out(tmp_path, monkeypatch):
    bundled = pdf._compiler(False)
    monkeypatch.setattr(pdf, "_compiler", lambda system_fonts: bundled)
    (warning,) = Teacher(tmp_path, roster(["Zoé Rue", "李明"]), generate=False).generate(pdf=True).warnings
    assert "李明" in warning
