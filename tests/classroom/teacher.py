"""A teacher at work on one assignment, with a small exercise whose marks can be counted by hand."""

import csv
import io
import json
import zipfile
from functools import cached_property
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl
import pypdfium2

import exogen

# 4 + 4 + 2 points, so that one point is two marks out of 20.
MODEL = """from exogen import Lab, Quantity, Result, Text


def build(lab: Lab) -> None:
    L = lab.series("L", "mm", around=lab.between(100, 900, "mm"), scatter=3, count=8, step=0.1)
    lab.ask("spread", Quantity(L.s, digits=2), points=4)
    lab.ask("length", Result(L.mean), points=4)
    lab.ask("why", Text(), points=2)
"""
TEXT = """# Une planche

{{ table(L) }}

::: question spread
Calculer l'écart-type.
:::

::: question length
Donner la longueur.
:::

::: question why
Pourquoi répéter la mesure ?
::: remark
Pour réduire l'incertitude.
:::
"""
SPREAD, LENGTH, WHY = "plank.spread", "plank.length", "plank.why"
CLASS = "id,name,team\nzoe,Zoé Rue,\nleo,Léo Martin,\nines,Inès Haddad,\n"
PAIRS = "id,name,team\nzoe,Zoé Rue,A\nleo,Léo Martin,A\nines,Inès Haddad,\n"
WRONG = "123456 kg"


class Teacher:
    def __init__(self, home: Path, roster: str | bytes = CLASS, *, generate: bool = True, **options) -> None:
        self.home, self.folder = home, home / "devoir"
        self.review_file = self.folder / "results" / "review.csv"
        self.write("plank/model.py", MODEL)
        self.write("plank/fr.md", TEXT)
        self.write("plank/en.md", TEXT)
        options = {"exercises": [home / "plank"], "secret": "chalk"} | options
        exogen.init(self.folder, roster=self.write("roster.csv", roster), **options)
        if generate:
            self.generate()

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def edit(self, name: str, old: str, new: str) -> None:
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        (self.folder / name).write_text(text.replace(old, new), encoding="utf-8")

    def set(self, old: str, new: str) -> None:
        self.edit("assignment.toml", old, new)

    def enrol(self, line: str) -> None:
        with (self.folder / "students.csv").open("a", encoding="utf-8") as file:
            file.write(f"{line}\n")

    def generate(self, **options):
        self.__dict__.pop("key", None)
        return exogen.generate(self.folder, **{"pdf": False} | options)

    def grade(self, *submissions: Path, **options):
        return exogen.grade(self.folder, submissions, **options)

    def marks(self, *submissions: Path, **options) -> dict[str, float | None]:
        return {id_: result.mark for id_, result in self.grade(*submissions, **options).results.students.items()}

    @cached_property
    def key(self) -> dict:
        exogen.keys(self.folder, pdf=False)
        return json.loads((self.folder / "keys" / "answers.json").read_bytes())["students"]

    def right(self, id_: str) -> dict[str, str]:
        """A student's right answers, but for those that the teacher marks."""
        return {q["id"]: q["answer"] for q in self.key[id_]["questions"] if q["kind"] != "text"}

    def handout(self, id_: str) -> str:
        return (self.folder / "handouts" / f"{id_}.ipynb").read_text(encoding="utf-8")

    def notebook(self, id_: str, **answers: str) -> str:
        """The student's own notebook with right answers, 16 out of 20, but for those given."""
        return filled(self.handout(id_), self.right(id_) | {f"plank.{name}": text for name, text in answers.items()})

    def hand_in(self, id_: str, name: str = "", **answers: str) -> Path:
        return self.write(f"in/{name or id_}.ipynb", self.notebook(id_, **answers))

    def zip(self, name: str, members: dict[str, str]) -> Path:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for member, content in members.items():
                archive.writestr(zipfile.ZipInfo(member, (2027, 1, 10, 12, 0, 0)), content)
        return self.write(name, stream.getvalue())

    def review(self) -> list[dict[str, str]]:
        return rows_of(self.review_file)

    def save_review(self, rows: list[dict[str, str]], encoding: str = "utf-8-sig", separator: str = ";") -> None:
        stream = io.StringIO()
        header = self.review_file.read_text(encoding="utf-8-sig").splitlines()[0].replace(",", ";").split(";")
        writer = csv.DictWriter(stream, header, delimiter=separator)
        writer.writeheader()
        writer.writerows(rows)
        self.review_file.write_bytes(stream.getvalue().encode(encoding, "replace"))

    def fill(self, holding: str, **cells: str) -> None:
        """Write in the first row of review.csv that holds that text."""
        rows = self.review()
        next(row for row in rows if any(holding in cell for cell in row.values())).update(cells)
        self.save_review(rows)

    def add_row(self, **cells: str) -> None:
        self.save_review([*self.review(), cells])


def filled(notebook: str, answers: dict[str, str]) -> str:
    whole = json.loads(notebook)
    for cell in whole["cells"]:
        for question, text in answers.items():
            if "".join(cell["source"]) == f'answer("{question}", "")':
                cell["source"] = f'answer("{question}", {text!r})'
    return json.dumps(whole)


def rows_of(file: Path) -> list[dict[str, str]]:
    text = file.read_bytes().decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text), delimiter=";" if ";" in text.partition("\n")[0] else ","))


def pdf_text(source: Path | bytes) -> str:
    """Without spaces, which extraction does not keep faithfully."""
    with pypdfium2.PdfDocument(source if isinstance(source, bytes) else source.read_bytes()) as document:
        return squeezed("".join(page.get_textpage().get_text_range() for page in document))


def squeezed(text: str) -> str:
    return "".join(text.replace("\u200b", "").split())


def flags(graded, id_: str) -> list[str]:
    return [flag.code for flag in graded.results.students[id_].flags]


def contents(folder: Path) -> dict[str, bytes]:
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def xlsx(*sheets: list[list]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def ods(rows: list[list]) -> bytes:
    def cell(value) -> str:
        if not isinstance(value, str):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'

    table = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="A">{table}</table:table>')
    return stream.getvalue()


def told(done, *words: str) -> bool:
    """Whether one warning holds all these words."""
    return any(all(word in warning for word in words) for warning in done.warnings)
