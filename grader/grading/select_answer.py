"""Which text is a student's answer to a question. Of several, the last that is not blank counts."""

from dataclasses import dataclass, replace

from exogen.assignment.sheet import Item
from grader.grading.runs import Runs, failed, lacking, not_run, stopped
from grader.marking.judgement import Judgement
from grader.running import Outcome
from grader.submissions import Answer, Submission


@dataclass(frozen=True)
class Selected:
    text: str = ""
    among: int = 1  # how many different answers there were
    settled: Judgement | None = None  # where there is no text to mark
    # Stands in for anything less than full marks, when the text may not be what the student's computer gave.
    doubt: Judgement | None = None
    after_failure: bool = False  # whether a later answer was lost with its code


def select_answer(item: Item, submission: Submission, runs: Runs) -> Selected:
    if item.id in submission.garbled:
        judgement = Judgement(item.lang, status="unreadable").tell("garbled", "unreadable")
        return Selected(submission.garbled[item.id], settled=judgement)
    found: list[Selected] = []
    by_cell: dict[int, list[Answer]] = {}
    for answer in submission.answers.get(item.id, []):
        if answer.text.strip() or answer.origin == "unrun":
            by_cell.setdefault(answer.cell, []).append(answer)
    fresh: dict[int, list[str]] = {}
    for answered in runs.outcome.answers if runs.outcome else ():
        if answered.question == item.id and answered.text.strip():
            fresh.setdefault(answered.cell, []).append(_echo(answered.text))
    for cell in sorted({*by_cell, *fresh}):
        found += _in_cell(item.lang, by_cell.get(cell, []), fresh.get(cell, []), cell, runs)
    if not found:
        return Selected()
    texts, lost = [one for one in found if not one.settled], found[-1].settled
    # An earlier answer stands when the code of a later one fails, but not when that code could not be tried.
    if not texts or (lost and lost.status):
        return found[-1]
    return replace(texts[-1], among=len({_echo(one.text) for one in texts}), after_failure=lost is not None)


def _in_cell(lang: str, read: list[Answer], fresh: list[str], cell: int, runs: Runs) -> list[Selected]:
    outcome = runs.outcome
    texts = [Selected(answer.text.strip()) for answer in read if answer.origin != "unrun"]
    last = read[-1].origin if read else "unrun"
    if last in ("typed", "paper") or (last == "saved" and (runs.mode != "always" or not outcome or outcome.broken)):
        return texts
    if outcome is None:
        return [Selected(settled=not_run(lang))]
    typed = [Selected(answer.text.strip()) for answer in read if answer.origin == "typed"]
    computed = list(fresh)
    for echo in (_echo(one.text) for one in typed):
        if echo in computed:
            computed.remove(echo)
    calls, failure = max(1, len(read) - len(typed)), outcome.failures.get(cell)
    found = [*typed, *(Selected(text, doubt=_doubt(lang, outcome, cell)) for text in computed[-calls:])]
    if failure and len(computed) < calls:
        found.append(Selected(settled=failed(lang, failure, outcome)))
    elif not computed and (doubt := _doubt(lang, outcome, None)):
        # The call may be in a function, which a cell that stopped was to call.
        found.append(Selected(settled=doubt))
    # What the student saw on their own computer is better, when the fault is this one's.
    ours = found and (found[-1].doubt or (found[-1].settled and found[-1].settled.status))
    return texts if ours and last == "saved" else found


def _doubt(lang: str, outcome: Outcome, cell: int | None) -> Judgement | None:
    """After a cell that could not run here, a variable may still hold the value of another exercise."""
    lack = lacking(outcome, before=cell)
    return stopped(lang, lack.message) if lack else None


def _echo(text: str) -> str:
    return " ".join(text.split())
