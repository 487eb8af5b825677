"""Which text is a student's answer to a question. Of several, the last that is not blank counts."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from exogen.assignment.results import Mark
from exogen.assignment.sheet import Item, Sheet
from exogen.policy import Policy
from grader.grading.failures import failed, lacking, not_run, stopped
from grader.grading.functions import tell
from grader.grading.runs import Runs
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from grader.marking.judgement import Judgement
from grader.running import Outcome
from grader.submissions import Answer, Submission
from grader.submissions.forms import has_unit
from grader.submissions.models import Stray
from grader.submissions.placing import is_filled, is_placeholder
from grader.submissions.statement import is_trial_helper

_DRAWS = re.compile(r"random|\brng\b|\.rvs\b")


@dataclass(frozen=True)
class Selected:
    text: str = ""
    among: int = 1  # how many different answers there were
    settled: Judgement | None = None  # where there is no text to mark
    # Stands in for anything less than full marks, when the text may not be what the student's computer gave.
    doubt: Judgement | None = None
    after_failure: bool = False  # whether a later answer was lost with its code
    # Where the text comes from, if not from where it was expected.
    note: Judgement | None = None

    def annotate(self, judgement: Judgement) -> None:
        """Tell the student why this text was the one marked."""
        if self.after_failure:
            judgement.tell("earlier-stands", "several-answers")
        elif self.among > 1:
            judgement.tell("several", "several-answers", count=self.among)
        if self.note:
            judgement.feedback += self.note.feedback
            judgement.reasons += self.note.reasons


def select_answer(item: Item, submission: Submission, runs: Runs, policy: Policy) -> Selected:
    if item.id in submission.garbled:
        on_paper = any(answer.origin == "paper" for answer in submission.answers.get(item.id, []))
        why = "garbled-paper" if on_paper else "garbled"
        judgement = Judgement(item.lang, status="unreadable").tell(why, "unreadable")
        return Selected(submission.garbled[item.id], settled=judgement)
    if item.question.kind == "function" and item.id not in submission.answers and _is_on_paper(submission):
        # Nobody copies code into a table: it is on the sheet, which only the teacher has.
        return Selected(settled=tell(Judgement(item.lang, status="review"), "on-paper", "on-paper"))
    fresh = _fresh(item, submission, runs.outcome)
    selected = _from_calls(item, submission, fresh, runs)
    stray = submission.strays.get(item.id)
    if selected is None or (stray and is_placeholder(selected.text)):
        return _from_stray(item, stray, policy) if stray else Selected()
    if number := submission.contested.get(item.id):
        return replace(selected, doubt=_review(item.lang, "contested", "misplaced", number=number))
    saved = _last_saved(item, submission)
    if saved and not selected.settled and selected.text == saved.text.strip():
        return _run_again(item, selected, saved, fresh.get(saved.cell, []), submission, policy)
    return selected


def worth_running_again(sheet: Sheet, submission: Submission, marks: Mapping[str, Mark]) -> bool:
    """Whether a saved output is not right: the student may have corrected their code, and not run it again.

    The `marks` given with no run spare a second look at the answers that are plainly right.
    """
    right = {(id_, mark.given) for id_, mark in marks.items() if mark.status == "correct" and not mark.reasons}
    saved = ((item, _last_saved(item, submission)) for item in sheet.items if item.question.kind != "text")
    texts = ((item, answer.text) for item, answer in saved if answer and not item.obstacle)
    doubtful = ((item, text) for item, text in texts if (item.id, text.strip()) not in right)
    return any(_alone(item, text, sheet.settings.policy).credit < 1 for item, text in doubtful)


def _is_on_paper(submission: Submission) -> bool:
    return any(answer.origin == "paper" for answers in submission.answers.values() for answer in answers)


def _alone(item: Item, text: str, policy: Policy) -> Judgement:
    """Against the key, whatever the student's other answers are."""
    if item.obstacle:
        return Judgement(item.lang, status="review" if text.strip() else "blank")
    return judge(item, text, Trail(item.part.solution, policy))


def _review(lang: str, message: str, reason: str, **values: object) -> Judgement:
    return Judgement(lang, status="review").tell(message, reason, **values)


def _last_saved(item: Item, submission: Submission) -> Answer | None:
    filled = [answer for answer in submission.answers.get(item.id, []) if is_filled(answer)]
    return filled[-1] if filled and filled[-1].origin == "saved" else None


def _fresh(item: Item, submission: Submission, outcome: Outcome | None) -> dict[int, list[str]]:
    """By cell, the answers that our own run gave."""
    fresh: dict[int, list[str]] = {}
    for answered in outcome.answers if outcome else ():
        question = submission.moved.get(answered.cell, {}).get(answered.question, answered.question)
        if question == item.id and answered.text.strip():
            fresh.setdefault(answered.cell, []).append(_echo(answered.text))
    return fresh


def _from_stray(item: Item, stray: Stray, policy: Policy) -> Selected:
    alone = _alone(item, stray.text, policy)
    if alone.status == "blank":
        return Selected()
    # A bare number may earn a share by chance.
    earns = alone.credit > 0 if has_unit(item) else alone.credit >= 1
    if stray.certainty == "plain" or (stray.certainty == "likely" and earns and not alone.status):
        return Selected(stray.text, note=Judgement(item.lang).tell("stray", "misplaced"))
    doubt = _review(item.lang, "stray-unclear", "misplaced")
    # A likely one may still follow from the student's earlier answers.
    return Selected(stray.text, doubt=doubt) if stray.certainty == "likely" else Selected(stray.text, settled=doubt)


def _run_again(
    item: Item, selected: Selected, saved: Answer, fresh: list[str], submission: Submission, policy: Policy
) -> Selected:
    """A saved output that is right stands. One that is not may date from before the student corrected their code."""
    if not fresh:
        return replace(selected, doubt=_review(item.lang, "stale", "not-run")) if saved.stale else selected
    if _rounded(fresh[-1]) == _rounded(_echo(saved.text)) or (before := _alone(item, saved.text, policy).credit) >= 1:
        return selected
    now = _alone(item, fresh[-1], policy).credit
    if now >= 1:
        note = Judgement(item.lang).tell("run-again", "run-again", saved=saved.text[:200])
        return replace(selected, text=fresh[-1], note=note)
    # Random draws give other figures at each run, with no edit.
    by_chance = not saved.stale and any(_DRAWS.search(cell) for cell in submission.cells if not is_trial_helper(cell))
    if now == before > 0 or (now <= before and by_chance):
        return selected
    return replace(selected, doubt=_review(item.lang, "run-differs", "run-again", fresh=fresh[-1][:200]))


def _from_calls(item: Item, submission: Submission, fresh: dict[int, list[str]], runs: Runs) -> Selected | None:
    found: list[Selected] = []
    by_cell: dict[int, list[Answer]] = {}
    for answer in filter(is_filled, submission.answers.get(item.id, [])):
        by_cell.setdefault(answer.cell, []).append(answer)
    for cell in sorted({*by_cell, *fresh}):
        found += _in_cell(item.lang, by_cell.get(cell, []), fresh.get(cell, []), cell, runs)
    if not found:
        return None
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
    return stopped(lang, lack) if lack else None


def _echo(text: str) -> str:
    return " ".join(text.split())


def _rounded(text: str) -> str:
    """Two computers differ in the last figures of a float."""
    return re.sub(r"\d+\.\d{10,}", lambda number: f"{float(number[0]):.9g}", text)
