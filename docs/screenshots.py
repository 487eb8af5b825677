"""Write docs/images/app.png and app.fr.png: `python -m docs.screenshots`. It needs what the browser tests need."""

import io
import json
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

import exogen
from exogen.app.server import running
from tests.browser import chromium
from tests.classroom.teacher import filled

NAMES = (
    "Adèle Aubry, Amine Belkacem, Baptiste Carré, Chloé Da Silva, Fatou Faye, Hugo Guérin, Inès Haddad, Jules Joly, "
    "Linh Lê, Malo Meunier, Nina Olivier, Zoé Weber"
)
QUESTION = "simple-pendulum.sources"
# The title, the key for half marks, a comment, then what the simulated students write.
WORDS = {
    "en": (
        "Lab 3: the pendulum",
        "h",
        "Type A or type B?",
        "The tape for L, and the stopwatch for t.",
        "For L, finding the centre of the bob (type B). For t, our reaction time (type A).",
        "Air friction.",
        "We may have miscounted the swings.",
    ),
    "fr": (
        "TP 3 : le pendule",
        "m",
        "Type A ou type B ?",
        "Le mètre pour L, et le chronomètre pour t.",
        "Pour L, le repérage du centre de la bille (type B). Pour t, notre temps de réaction (type A).",
        "Les frottements de l'air.",
        "On a peut-être mal compté les oscillations.",
    ),
}


def marked_class(folder: Path, lang: str, title: str, answers: list[str]) -> None:
    (roster := folder.with_suffix(".txt")).write_text(NAMES.replace(", ", "\n"), encoding="utf-8")
    exogen.init(folder, exercises=["simple-pendulum"], roster=roster, lang=lang, title=title, secret="picture")
    exogen.generate(folder, pdf=False)
    exogen.keys(folder, pdf=False)
    (returned := folder / "returned").mkdir()
    keys = json.loads((folder / "keys" / "answers.json").read_bytes())["students"]
    for (id_, key), kind in zip(keys.items(), "000001111223", strict=True):
        given = {question["id"]: question["answer"] for question in key["questions"]} | {QUESTION: answers[int(kind)]}
        notebook = (folder / "handouts" / f"{id_}.ipynb").read_text(encoding="utf-8")
        (returned / f"{id_}.ipynb").write_text(filled(notebook, given), encoding="utf-8")
    exogen.grade(folder, [returned])


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, contextmanager(chromium)() as browser:
        for lang, (title, half, comment, *answers) in WORDS.items():
            os.environ.update(EXOGEN_LANG=lang, EXOGEN_CONFIG=scratch)
            marked_class(folder := Path(scratch, lang), lang, title, answers)
            with running(folder) as app:
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.set_default_timeout(120_000)
                page.goto(f"{app.address}review?question={QUESTION}")
                page.fill("#comment", comment)
                page.keyboard.press("Escape")
                page.keyboard.press(half)
                page.wait_for_selector(".reuse")
                image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
                page.close()
            file = Path(__file__).parent / "images" / ("app.png" if lang == "en" else "app.fr.png")
            image.quantize(255, dither=Image.Dither.NONE).save(file, optimize=True)


if __name__ == "__main__":
    main()
