"""What the hand-out itself tells a student who slips, in a real kernel."""

import json

import nbformat
import pytest
from nbclient import NotebookClient

import exogen
from grader.submissions.notebooks import read_notebook
from tests.notebooks.messy import S_BEAKER, S_CYLINDER, Copy, Desk, code, text

WORDS = {
    "en": ("No question has this id", "another exercise", "No answer yet"),
    "fr": ("a cet identifiant", "un autre exercice", "Sans réponse"),
}


def stream(cell, name):
    return "".join(output.text for output in cell.outputs if output.get("name") == name)


@pytest.mark.parametrize(("lang", "shared"), [("en", False), ("fr", True)])
def test_a_student_who_slips(tmp_path, lang, shared):
    desk = Desk(tmp_path, lang)
    notebook = desk.handout
    if shared:
        exogen.generate(desk.room.folder, pdf=False, shared=True)
        notebook = desk.room.handout("class")
        notebook.cells[1].source = notebook.cells[1].source.replace('SHEET = ""', f'SHEET = "{desk.sheet.code}"')
    copy = Copy(notebook).answer("one-draw", "b").answer("ratio", "1.3")
    copy.write("s-beaker", f'answer("vessels.s_beaker", "{S_BEAKER}")')
    copy.write("s-cylinder", 'print(f"{V_2.std(ddof=1):.2f} mL")\n@')
    copy.write("s-flask", "@\nV_3.mean()").below("repeatable", text("c"))
    # Both exercises have a V_0. The student goes back to the first, and is told to run its readings again.
    back = 'answer("vessels.beaker-biased", "yes" if V_1.mean() - V_0 < 10 else "no")'
    readings = next(cell.source for cell in copy.cells if "V_1 = " in cell.source and cell.cell_type == "code")
    late, again = code(back), code(f"{readings}\n{back}")
    NotebookClient(copy.at(-1, late, again).notebook, timeout=120, kernel_name="python3").execute()

    unknown, other, unanswered = WORDS[lang]
    warned = [stream(cell, "stderr") for cell in copy.cells if cell.cell_type == "code" and stream(cell, "stderr")]
    assert warned == [stream(copy.own["s-beaker"], "stderr"), stream(late, "stderr")]
    assert unknown in warned[0] and warned[0].endswith("vessels.s-beaker\n")
    assert other in warned[1] and "V_0" in warned[1]
    listed = stream(copy.cells[-1], "stdout")
    assert listed.startswith(unanswered) and listed.endswith(" 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 1.9, 2.2, 2.4, 2.3\n")

    assert desk.marks(read_notebook(json.dumps(copy.notebook).encode(), "tp.ipynb")) == {
        "one-draw": ("correct", "b"),
        "s-beaker": ("correct", S_BEAKER),
        "s-cylinder": ("correct", S_CYLINDER),
        "s-flask": ("review", "V_3.mean()\n100.05"),
        "repeatable": ("correct", "c"),
        "beaker-biased": ("correct", "yes"),
        "ratio": ("correct", "1.3"),
    }


def test_the_first_cell_holds_only_what_the_sheet_needs(tmp_path):
    first = Desk(tmp_path, exercises=["glassware"]).handout.cells[1].source
    assert "_readings" not in first and len(first.splitlines()) <= 25


def test_one_hand_out_is_validated_for_a_class(tmp_path, monkeypatch):
    validated = []
    monkeypatch.setenv("EXOGEN_JOBS", "1")
    monkeypatch.setattr(nbformat, "validate", validated.append)
    exogen.init(tmp_path / "a", exercises=["glassware"], count=3)
    exogen.generate(tmp_path / "a", pdf=False)
    assert [notebook["nbformat"] for notebook in validated] == [4]
