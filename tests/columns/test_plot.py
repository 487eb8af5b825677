"""Figures, from a notebook to the teacher."""

import base64
import json
import struct
import zlib
from pathlib import Path

import pytest

import exogen
from exogen.commands.figures import figures
from grader.submissions.figures import LARGEST, data_address

FOLDER = Path(__file__).parent / "exercises" / "refraction"
PLOT = "refraction.plot"


def png(width=2, height=2, padding=0):
    def chunk(name, body):
        return struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))

    head = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(b"\0\x80\x80" * 2) + bytes(padding))
    return base64.b64encode(b"\x89PNG\r\n\x1a\n" + head + pixels + chunk(b"IEND", b"")).decode()


def shown(data):
    return {"cell_type": "code", "source": "plt.plot(x, y)", "outputs": [{"output_type": "display_data", "data": data}]}


def text(source, **more):
    return {"cell_type": "markdown", "source": source, **more}


# By student: the cell that they add, how far from the figure's own, and the reason that the mark is given.
CELLS = [
    (shown({"image/png": png() + "\n"}), 1, "figure"),
    (text("![a](attachment:a.png)", attachments={"a.png": {"image/png": png()}}), 1, "figure"),
    (text(f"![image.png](data:image/png;base64,{png()})"), 0, "figure"),
    (shown({"image/png": png()}), -1, "misplaced"),
    (shown({"image/svg+xml": "<svg onload='alert(1)'/>"}), 1, "figure-not-kept"),
    (text("![mine](C:/Users/me/plot.png)"), 1, "figure-not-kept"),
    ({"cell_type": "code", "source": "plt.plot(x, y)"}, 1, "figure-not-saved"),
    (text(""), 1, None),
]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("plots")
    exogen.init(root / "lab", exercises=[FOLDER], count=len(CELLS) + 1, lang="en", secret="plots")
    exogen.generate(root / "lab", pdf=False)
    *handouts, on_paper = sorted((root / "lab" / "handouts").glob("*.ipynb"))
    (root / "in").mkdir()
    for file, (cell, offset, _) in zip(handouts, CELLS, strict=True):
        notebook = json.loads(file.read_text(encoding="utf-8"))
        own = next(i for i, one in enumerate(notebook["cells"]) if one["source"][0].startswith("# Figure 1.3"))
        notebook["cells"].insert(own + offset, cell)
        (root / "in" / file.name).write_text(json.dumps(notebook), encoding="utf-8")
    table = f'student,question,answer\n{on_paper.stem},1.1,"0,1 ; 0,2"\n'
    (root / "in" / "paper.csv").write_text(table, encoding="utf-8")
    return root / "lab", exogen.grade(root / "lab", [root / "in"]).results


def test_each_figure_or_its_absence_is_told(graded):
    marks = [student.questions[PLOT] for student in graded[1].students.values()]
    wanted = [("review", [reason]) if reason else ("blank", []) for *_, reason in [*CELLS, ("on-paper",)]]
    assert [(mark.status, mark.reasons) for mark in marks] == wanted


def test_a_figure_answers_only_its_own_question(graded):
    assert next(iter(graded[1].students.values())).questions["refraction.points"].status == "blank"


def test_the_teacher_gets_both_figures(graded):
    folder, results = graded
    found = [figures(folder, student, PLOT) for student in results.students]
    assert [one.given for one in found[:5]] == [[f"data:image/png;base64,{png()}"]] * 4 + [[]]
    assert b'class="line"' in base64.b64decode(found[0].expected.partition(",")[2])


@pytest.mark.parametrize(
    "encoded",
    [base64.b64encode(b"<svg onload='alert(1)'/>").decode(), png()[:60], png(10**5, 10**5), png(padding=LARGEST), '">'],
    ids=["svg", "cut short", "too many pixels", "too large", "markup"],
)
def test_only_a_real_picture_is_kept(encoded):
    assert data_address(encoded) == ""


def test_a_jpeg_is_known_by_its_bytes():
    jpeg = b"\xff\xd8\xff\xe0\0\4ab\xff\xc0\0\x0b\x08\0\2\0\2\1\1\x11\0\xff\xd9"
    assert data_address(base64.b64encode(jpeg).decode()).startswith("data:image/jpeg;base64,/9j/")
