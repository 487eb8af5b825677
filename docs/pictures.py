"""Write docs/images/ and docs/catalogue.md from today's exercises: `python docs/pictures.py`."""

import json
import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

import exogen

DOCS = Path(__file__).parent
INTRODUCTION = """# The catalogue

Sixteen exercises, each in French and English. The pictures show the top of one student's worksheet;
`exogen preview NAME` writes a whole one, with its key.
"""


def picture(document: Path, page: int, name: str, scale: float, height: float) -> None:
    """The top of a page, in few colours to keep the file small."""
    image = pypdfium2.PdfDocument(document)[page].render(scale=scale).to_pil().convert("RGB")
    top = image.crop((0, 0, image.width, int(image.height * height)))
    top.quantize(128, Image.Quantize.FASTOCTREE).save(DOCS / "images" / f"{name}.png", optimize=True)


def main() -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    sections = [INTRODUCTION]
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
