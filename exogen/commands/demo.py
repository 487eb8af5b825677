"""`exogen demo`: a simulated class, taken through the same commands as a real one."""

import json
import random
from dataclasses import dataclass
from pathlib import Path

from exogen.assignment.folder import Assignment
from exogen.assignment.sheet import Item, Sheet
from exogen.commands.generate import generate
from exogen.commands.grade import grade
from exogen.commands.init import init
from exogen.commands.keys import keys
from exogen.commands.outcomes import Graded
from exogen.errors import ExogenError
from exogen.files import is_clutter, write_atomic
from exogen.graph.solution import Solution
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.writing import Written
from exogen.notices import Notice
from exogen.publishing.notebook import notebook
from exogen.publishing.trials import trial_call
from exogen.questions.function import Function
from exogen.questions.numeric import Numeric
from exogen.workers import Progress, Workers, quietly
from grader.submissions.store import Store

EXERCISES = ("glassware", "acid-base-titration", "sound-velocity", "calorimetry")
_NAMES = (
    "Adèle Aubry, Amine Belkacem, Anaïs Bonnet, Baptiste Carré, Camille Chevalier, Chloé Da Silva, Clément Delorme, "
    "Éloïse Dufresne, Enzo Fabre, Fatou Faye, Gabriel Girard, Hugo Guérin, Inès Haddad, Jade Hoarau, Jules Joly, "
    "Léa Kowalski, Linh Lê, Louis Le Goff, Maëlle Marchal, Malo Meunier, Manon N'Diaye, Mathis Noël, Nina Olivier, "
    "Noé Perrin, Océane Quéré, Paul Renard, Rayan Saïdi, Sacha Tessier, Yanis Vidal, Zoé Weber"
)
_ROSTER = "simulated-class.txt"
_ABSENT, _COPIER = 11, 20  # ranks in the class


@dataclass(frozen=True)
class Demo:
    folder: Path
    graded: Graded
    example: str  # the id of a student whose key shows several kinds of feedback


def demo(folder: str | Path = "exogen-demo", *, lang: str = "fr", progress: Progress = quietly) -> Demo:
    """The simulated students' notebooks are written in `submissions/`."""
    folder = Path(folder)
    if folder.is_file() or (folder.is_dir() and _holds_files(folder) and not (folder / _ROSTER).exists()):
        raise ExogenError.at(folder, "running.demo-folder")
    if not (folder / "assignment.toml").exists():
        write_atomic(folder / _ROSTER, _NAMES.replace(", ", "\n") + "\n")
        init(folder, roster=folder / _ROSTER, exercises=EXERCISES, lang=lang, secret="demo")
    with Workers() as workers:
        workers.start_ahead(__name__)
        return _run(folder, workers, progress)


def _run(folder: Path, workers: Workers, progress: Progress) -> Demo:
    generate(folder, progress=progress)
    assignment = Assignment(folder)
    present = {rank: owner for rank, owner in enumerate(assignment.owners) if rank != _ABSENT}
    written = [folder / "submissions" / f"{owner}.ipynb" for owner in present.values()]
    notebooks = workers.map(_notebook, [(assignment, rank) for rank in present])
    for content, file in zip(progress(Notice("progress.simulating"), len(written), notebooks), written, strict=True):
        write_atomic(file, content)
    # Trusted, as they were written just above, unless someone else's work has been graded here since the last demo.
    handed_in = {Path(entry.head.file).name for entry in Store(assignment.private).index.entries}
    graded = grade(folder, written, trust=handed_in <= {file.name for file in written}, progress=progress)
    keys(folder, progress=progress)
    return Demo(folder, graded, list(assignment.owners)[3])


def _holds_files(folder: Path) -> bool:
    return any(not is_clutter(file.name) for file in folder.iterdir())


def _notebook(assignment: Assignment, rank: int) -> str:
    owners = list(assignment.owners)
    sheet = assignment.sheet(owners[rank])
    source = assignment.sheet(owners[rank - 2]) if rank == _COPIER else sheet
    carelessness = 0 if rank == _COPIER else (0, 0.12, 0, 0.3, 0.05, 0.55)[rank % 6]
    return _filled(sheet, _answers(source, random.Random(rank), carelessness))


def _answers(sheet: Sheet, rng: random.Random, carelessness: float) -> dict[str, str]:
    answers = {}
    own = {part: part.solution for part in sheet.parts}
    spoilt_code = False
    for item in sheet.items:
        question, solution = item.question, own[item.part]
        answers[item.id] = question.answer(solution, item.words)
        if rng.random() >= carelessness:
            continue
        # A wrong number after a wrong function would await the teacher, and the demo's marks are final.
        if rng.random() < 0.15 or (spoilt_code and isinstance(question, Numeric)):
            answers[item.id] = ""
        elif isinstance(question, Numeric):
            own[item.part], answers[item.id] = _slip(question, item, solution, rng)
        elif wrong := question.wrong_answers(solution, item.words):
            answers[item.id] = rng.choice(wrong)[1]
            spoilt_code |= isinstance(question, Function)
    return answers


def _slip(question: Numeric, item: Item, solution: Solution, rng: random.Random) -> tuple[Solution, str]:
    """A wrong method, which the student then goes on with; or a fault of writing."""
    # The nearest mistakes are the likeliest.
    told = question.told_apart(solution, [m for m in question.mistakes if m.changes.keys() & set(question.nodes)])
    if told and rng.random() < 0.6:
        mistake, written = rng.choice(told[:4])
        return solution.changed(mistake.changes, rough=True), written.text(item.lang)
    right = question.written(solution)
    if rng.random() < 0.5:
        return solution, right.text(item.lang, unit="")
    value, *spread = (round_digits(to_decimal(solution.number(node)), 6) for node in question.nodes)
    return solution, Written(value, spread[0] if spread else None, right.unit).text(item.lang)


def _filled(sheet: Sheet, answers: dict[str, str]) -> str:
    whole = json.loads(notebook(sheet))
    for cell in whole["cells"]:
        source = "".join(cell["source"])
        for item in sheet.items:
            text, question = answers[item.id], item.question
            if isinstance(question, Function) and source.startswith(question.def_line) and text:
                cell["source"] = f"{text}\n\n\n{trial_call(question, item.lang)}"
            elif source == f'answer("{item.id}", "")':
                cell["source"] = f'answer("{item.id}", "{text}")'
    return json.dumps(whole, ensure_ascii=False, indent=1)
