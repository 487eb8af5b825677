"""Write docs/images/ and docs/catalogue.md from today's exercises: `python docs/pictures.py`."""

import json
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

import exogen
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise

DOCS = Path(__file__).parent
INTRODUCTION = """# The catalogue

There are {count} exercises, each in French and English. `exogen preview NAME` writes one worksheet and its key.

All serve as homework, on simulated readings. All but {desk_only} also run at the bench:
with `--own-readings`, the worksheet gives a protocol and the students take the readings. The protocols have not been
tried with a class, so run one on your own equipment first.

## By level

| Level | Exercises |
|---|---|
{levels}

Those for Seconde ask for no z-score and no propagation. Those for Terminale alone supply any formula that combines
uncertainties. `acid-base-titration`, `sound-velocity` and `titration-budget` each have one question that asks for
such a formula, which goes beyond Terminale.

## By skill

| Skill | Exercises |
|---|---|
{skills}
"""
LEVELS = {
    "Seconde": "Seconde (age 15 to 16)",
    "Première": "Première (16 to 17)",
    "Terminale": "Terminale (17 to 18)",
    "CPGE": "CPGE (first year of higher education)",
}
SKILLS = {
    "Significant figures, writing a result": "average-speed conductivity",
    "Units and dimensions": "formulas-and-dimensions",
    "Reading a scale or a meter's specification": "instrument-reading multimeter",
    "Drawing a histogram": "liquid-density",
    "Drawing a graph": "conductimetric-titration first-order-kinetics ohms-law refraction rlc-resonance "
    "simple-pendulum",
    "Type A: mean and standard deviation": "absorbance acid-base-titration calorimetry capacitor conductivity "
    "first-order-kinetics focal-length free-fall glassware liquid-density refraction sound-velocity titration-budget "
    "water-hardness",
    "Type B": "conductimetric-titration focal-length instrument-reading laser-diffraction multimeter rlc-resonance "
    "simple-pendulum sound-velocity titration-budget water-hardness",
    "Identifying the sources of uncertainty": "simple-pendulum",
    "Propagation, with the formula supplied": "conductimetric-titration first-order-kinetics laser-diffraction",
    "Propagation, with the formula to find": "absorbance acid-base-titration average-speed formulas-and-dimensions "
    "rlc-resonance sound-velocity titration-budget water-hardness",
    "Finding the largest source": "average-speed laser-diffraction titration-budget water-hardness",
    "Monte-Carlo": "calorimetry capacitor focal-length photoelectric simple-pendulum sound-velocity titration-budget",
    "Expanded uncertainty, Student's t": "average-speed free-fall water-hardness",
    "Comparing with a reference, with no z-score": "average-speed free-fall liquid-density ohms-law refraction",
    "Comparing by a z-score": "absorbance acid-base-titration capacitor conductimetric-titration first-order-kinetics "
    "glassware laser-diffraction multimeter photoelectric rlc-resonance simple-pendulum sound-velocity "
    "titration-budget",
    "Fitting a straight line": "absorbance calorimetry capacitor first-order-kinetics ohms-law photoelectric "
    "simple-pendulum",
    "Fitting a curve": "rlc-resonance",
    "Validating a fit by normalised residuals": "simple-pendulum",
    "Loading an acquisition file, at the bench": "calorimetry first-order-kinetics",
    "Writing Python functions": "calorimetry titration-budget",
}


def introduction() -> str:
    listed = exogen.catalogue("fr")
    models = {exercise.name: Exercise(find_exercise(exercise.name)).model() for exercise in listed}
    desk_only = [f"`{name}`" for name, model in models.items() if not any(node.own for node in model.graph.leaves)]
    levels = {label: [e.name for e in listed if level in e.level] for level, label in LEVELS.items()}
    return INTRODUCTION.format(
        count=len(listed),
        desk_only=" and ".join(desk_only),
        levels=_rows(levels),
        skills=_rows({skill: names.split() for skill, names in SKILLS.items()}),
    )


def _rows(groups: dict[str, list[str]]) -> str:
    return "\n".join(f"| {label} | {', '.join(f'[{n}](#{n})' for n in names)} |" for label, names in groups.items())


def picture(document: Path, page: int, name: str, scale: float, height: float) -> None:
    """The top of a page, in few colours to keep the file small."""
    image = pypdfium2.PdfDocument(document)[page].render(scale=scale).to_pil().convert("RGB")
    top = image.crop((0, 0, image.width, int(image.height * height)))
    top.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "images" / f"{name}.png", optimize=True)


def main() -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    sections = [introduction()]
    with tempfile.TemporaryDirectory() as scratch:
        for english, french in zip(exogen.catalogue("en"), exogen.catalogue("fr"), strict=True):
            worksheet, *_ = exogen.preview(english.name, out=scratch, lang="en").files
            picture(worksheet, 0, english.name, 1.1, 0.62)
            sections.append(
                f"## `{english.name}`\n\n**{english.title}** (*{french.title}*). {english.summary}\n\n"
                f"{english.level} ({french.level}); {english.duration} min.\n\n"
                f"![The worksheet of {english.name}](images/{english.name}.png)\n"
            )
        picture(_corrected_key(Path(scratch)), 0, "key", 1.6, 0.85)
    (DOCS / "catalogue.md").write_text("\n".join(sections), encoding="utf-8")


def _corrected_key(scratch: Path) -> Path:
    """That of a simulated student, who forgets √n and goes on with it."""
    exogen.new(scratch / "cube")
    (scratch / "class.txt").write_text("Alice Martin\n", encoding="utf-8")
    lab = scratch / "lab"
    exogen.init(lab, exercises=[scratch / "cube"], roster=scratch / "class.txt", lang="en", secret="picture")
    exogen.generate(lab, pdf=False)
    exogen.keys(lab, pdf=False)
    (student,) = json.loads((lab / "keys" / "answers.json").read_text(encoding="utf-8"))["students"].values()
    rows = ["student;question;answer"]
    for question in student["questions"]:
        slips = [mistake["answer"] for mistake in question["mistakes"] if mistake["code"] == "forgot-sqrt-n"]
        rows.append(f"Alice Martin;{question['id']};{(slips or [question['answer']])[0]}")
    (scratch / "paper.csv").write_text("\n".join(rows), encoding="utf-8")
    exogen.grade(lab, [scratch / "paper.csv"])
    exogen.keys(lab)
    return lab / "keys" / "alice-martin.pdf"


if __name__ == "__main__":
    main()
