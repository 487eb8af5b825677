"""A French class from its list to its gradebook, through the command line, in a folder with accents.

It needs only exogen's own dependencies, so it can be run on any system and any versions of them.
"""

import contextlib
import io
import json
import re
import subprocess
import sys
import urllib.request
import zipfile
from pathlib import Path
from urllib.parse import urlencode, urljoin

import xlsxwriter
from IPython.core.interactiveshell import InteractiveShell

HOME = Path("Mes cours (été)")
FOLDER = HOME / "Devoir n°1"
NAMES = [("DUFRESNE", "Éloïse"), ("NOËL", "Mathis"), ("QUÉRÉ", "Océane")]
EXERCISES = "acid-base-titration,titration-budget"


def exogen(*arguments):
    subprocess.run([sys.executable, "-m", "exogen", *map(str, arguments)], check=True)


def read(file):
    return json.loads((FOLDER / file).read_text(encoding="utf-8"))


def filled(student, key):
    """The hand-out with the key's answers."""
    notebook = read(f"handouts/{student}.ipynb")
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        for question in key["questions"]:
            if source == f'answer("{question["id"]}", "")':
                cell["source"] = f'answer("{question["id"]}", {question["answer"]!r})'
            elif question["kind"] == "function" and source.startswith(question["answer"].partition("(")[0] + "("):
                cell["source"] = f"{question['answer']}\n{source.splitlines()[-1]}"
    return notebook


def executed(notebook):
    shell = InteractiveShell.instance()
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                shell.run_cell("".join(cell["source"])).raise_error()
            cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": printed.getvalue()}]
    return notebook


def shares():
    students = read("results/results.json")["students"].values()
    marks = [student["questions"].values() for student in students]
    return [sum(m["points"] for m in own) / sum(m["max_points"] for m in own) for own in marks]


def in_the_application():
    """Its server, its pages and a setting saved."""
    command = [sys.executable, "-m", "exogen", "app", FOLDER, "--no-browser"]
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def page(address, fields=None):
        text = browser.open(address, fields and urlencode(fields).encode()).read().decode()
        return page(address) if "data-progress" in text else text

    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            address = re.search(rb"http://\S+", process.stdout.readline())[0].decode()
            assert "DUFRESNE" in page(address + "students")
            token = re.search(r'"form_token" value="(.*?)"', page(address + "review"))[1]
            page(address + "settings", {"form_token": token, "shown": '{"out_of": "20"}', "out_of": "10"})
            assert "out_of = 10" in (FOLDER / "assignment.toml").read_text(encoding="utf-8")
            page(urljoin(address, "../../quit"), {"form_token": token})
            assert process.wait(120) == 0
        finally:
            process.kill()


def main():
    HOME.mkdir()
    with xlsxwriter.Workbook(HOME / "élèves.xlsx") as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate([("Nom", "Prénom"), *NAMES]):
            sheet.write_row(row, 0, cells)
    exogen("init", FOLDER, "--roster", HOME / "élèves.xlsx", "--exercises", EXERCISES, "--secret", "main job")
    exogen("generate", FOLDER)
    exogen("keys", FOLDER, "--no-pdf")

    # The first saved her outputs, the second cleared his, and the third wrote nothing.
    keys = read("keys/answers.json")["students"]
    saved, cleared, blank = keys
    notebooks = {
        saved: executed(filled(saved, keys[saved])),
        cleared: filled(cleared, keys[cleared]),
        blank: read(f"handouts/{blank}.ipynb"),
    }
    with zipfile.ZipFile(HOME / "copies rendues.zip", "w") as archive:
        for student, notebook in notebooks.items():
            archive.writestr(f"{keys[student]['name']}.ipynb", json.dumps(notebook))
    exogen("grade", FOLDER, HOME / "copies rendues.zip", "--run", "never")
    assert shares()[0] == 1 > shares()[1], shares()
    exogen("grade", FOLDER, "--run", "auto", "--trust")
    assert shares() == [1, 1, 0], shares()

    exogen("keys", FOLDER)
    exogen("export", FOLDER, "--to", "pronote")
    for document in ("handouts/all.pdf", "keys/all.pdf"):
        assert (FOLDER / document).read_bytes().startswith(b"%PDF")
    assert (FOLDER / "results" / "pronote.txt").read_text(encoding="utf-8").split() == ["20", "20", "0"]
    in_the_application()


if __name__ == "__main__":
    main()
