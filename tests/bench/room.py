"""A class at the bench, whose simulated students fill their notebooks in."""

import contextlib
import csv
import io
import json
import re
from pathlib import Path

import pypdfium2

import exogen

EXERCISES = Path(__file__).parent / "exercises"

# By hand: u(L) = 0.3/√3 = 0.173 cm; mean 1.990 s, s = 0.01581 s, u = 0.00707 s; g = 4π² × 0.985/1.99² = 9.8195 m/s²,
# u(g) = g √((0.173/98.5)² + (2 × 0.00707/1.99)²) = 0.0719 m/s²; z = 0.0095/0.0719 = 0.13; u(θ) = 0.05/√3 = 0.029 °C.
READINGS = {"d": "0.3", "L": "98.5", "T": "[1.98, 2.01, 1.97, 2.00, 1.99]", "theta": "21.4"}
ANSWERS = {
    "length": "0.17 cm",
    "s": "0.016 s",
    "period": "(1.9900 ± 0.0071) s",
    "formula": "g*sqrt((u(L)/L)^2 + (2*u(T)/T)^2)",
    "gravity": "(9.820 ± 0.072) m/s^2",
    "z": "0.13",
    "agrees": "yes",
    "room": "0.029 °C",
}
ON_THE_PERIOD = {"s", "period", "gravity", "z", "agrees"}


class Room:
    def __init__(self, folder, exercise="pendulum", count=3, lang="en", shared=False, **options):
        self.folder, self.inbox, self.exercise = folder / "lab", folder / "inbox", Path(exercise).name
        self.inbox.mkdir(parents=True)
        options |= {} if "roster" in options else {"count": count}
        exogen.init(self.folder, exercises=[EXERCISES / exercise], lang=lang, secret="s", own_readings=True, **options)
        exogen.generate(self.folder, pdf=False, shared=shared)
        self.ids = sorted(file.stem for file in (self.folder / "handouts").glob("*.ipynb") if file.stem != "class")

    def handout(self, name):
        return json.loads((self.folder / "handouts" / f"{name}.ipynb").read_text(encoding="utf-8"))

    def filled(self, name, readings, answers, before=""):
        """A reading is the source of its value, or a pair of that and its unit. `before` stands above the calls."""
        notebook = self.handout(name)
        for cell in notebook["cells"]:
            source = "".join(cell["source"])
            if f'= reading("{self.exercise}.' in source:
                source = f"{before}\n{source}"
            for reading, typed in readings.items():
                value, unit = typed if isinstance(typed, tuple) else (typed, None)
                call = re.search(rf'reading\("{self.exercise}.{reading}", (None|\[\]), "(.*?)"\)', source)
                if call:
                    new = f'reading("{self.exercise}.{reading}", {value}, "{call[2] if unit is None else unit}")'
                    source = source.replace(call[0], new)
            for question, text in answers.items():
                written = text if text.startswith('f"') else json.dumps(text, ensure_ascii=False)
                source = source.replace(f'{self.exercise}.{question}", "")', f'{self.exercise}.{question}", {written})')
            cell["source"] = source
        return notebook

    def hand_in(self, name, readings, answers, before="", run=True):
        notebook = self.filled(name, readings, answers, before)
        self.save(name, ran(notebook) if run else notebook)

    def save(self, name, notebook):
        (self.inbox / f"{name}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")

    def grade(self, *files):
        return exogen.grade(self.folder, list(files or [self.inbox]), run="never").results.students

    def marked(self, readings, answers, **options):
        """The first student's result for that notebook."""
        self.hand_in(self.ids[0], readings, answers, **options)
        return self.grade(self.inbox / f"{self.ids[0]}.ipynb")[self.ids[0]]

    def key(self, name):
        exogen.keys(self.folder, pdf=False)
        return json.loads((self.folder / "keys" / "answers.json").read_text(encoding="utf-8"))["students"][name]

    def review(self):
        text = (self.folder / "results" / "review.csv").read_text(encoding="utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def save_review(self, rows):
        with (self.folder / "results" / "review.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)


def ran(notebook):
    """With the outputs that Jupyter would save. Matplotlib is left out, for speed."""
    namespace = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            out, err, cell["outputs"] = io.StringIO(), io.StringIO(), []
            try:
                with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
                    exec("".join(cell["source"]).replace("import matplotlib.pyplot as plt", ""), namespace)
            except Exception as error:
                cell["outputs"] = [{"output_type": "error", "ename": "Error", "evalue": str(error), "traceback": []}]
            for name, stream in (("stdout", out), ("stderr", err)):
                cell["outputs"].append({"output_type": "stream", "name": name, "text": stream.getvalue()})
    return notebook


def warnings(notebook):
    outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", ()))
    return "".join(o.get("evalue", "") + (o["text"] if o.get("name") == "stderr" else "") for o in outputs)


def statuses(result):
    """Those that are not "correct", by the question's name."""
    return {id_.partition(".")[2]: mark.status for id_, mark in result.questions.items() if mark.status != "correct"}


def pdf_text(file):
    return " ".join(" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(file))
