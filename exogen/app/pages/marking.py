"""What the pages of a marked class share: its desk, recording a decision, and names that may be hidden."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from flask import abort, request

from exogen.app.desk import Desk
from exogen.app.jobs import Job, Outcome
from exogen.app.office import here, office
from exogen.app.pages.frame import page, wait_for_work
from exogen.app.place import Place
from exogen.app.words import number, t, told
from exogen.assignment.folder import opened
from exogen.assignment.sheet import Item
from exogen.assignment.tables import read_number
from exogen.commands.deciding import marked_class, record_decisions
from exogen.commands.results import current_results
from exogen.errors import ExogenError
from grader.reporting.decision_words import DecisionWords
from grader.reporting.decisions import Decision, Decisions, Edit, Recorded, Subject, answer_to

SOURCE = "app"  # of a decision, in the history
_UNDONE = re.compile(rf"{SOURCE} \(undo (\d+)\)")


class Refused(Exception):
    """A decision that was not recorded, and why, in words for the teacher."""


def current_desk() -> Desk:
    place = here()
    while True:
        wait_for_work()
        if (failed := place.jobs.pop("opening", None)) and failed.error:
            raise failed.error
        if place.desk and (desk := place.desk.now(place.work_stamp)):
            place.desk = desk
            return desk
        place.start("opening", partial(_open, place))


def _open(place: Place, job: Job) -> Outcome:
    with opened(place.folder) as assignment:
        assignment.need_graded()
        work_stamp = place.work_stamp
        try:
            current_results(assignment, job.progress)
        except ExogenError as error:
            # A bad cell in review.csv, or Excel holding it, does not keep the teacher from marking here.
            place.tell([error])
        place.tell(assignment.news)
        place.desk = Desk.of(marked_class(assignment, job.progress), work_stamp)
    return Outcome()


def is_marked() -> bool:
    wait_for_work()
    return here().stage == "review"


def marking_page(template: str, desk: Desk, **values: Any) -> str:
    return page(
        template,
        desk=desk,
        name=partial(name, desk),
        masked=partial(masked, desk),
        codes=desk.assignment.codes,
        to_undo=_to_undo(desk.decisions),
        **values,
    )


def owner_of(desk: Desk, code: str) -> str:
    return desk.by_code.get(code) or abort(404)


def name(desk: Desk, owner: str) -> str:
    if office().preferences.hide_names:
        return t("anonymous", n=desk.ranks.get(owner, "?"))
    return ", ".join(desk.assignment.holders(owner))


def masked(desk: Desk, text: str) -> str:
    return desk.names.sub("•••", text) if office().preferences.hide_names else text


def key_answer(item: Item) -> str:
    """For a student who has no mark to take it from. Their own readings may give none."""
    return "" if item.obstacle else item.question.answer(item.part.solution, item.words)


def typed_points(text: str, most: float) -> float | None:
    """None if the field is empty."""
    points = read_number(text.strip())
    if text.strip() and (points is None or not 0 <= points <= most):
        raise Refused(t("bad-points", most=number(most)))
    return points


def mark_edits(desk: Desk, owners: Sequence[str], question: str, chosen: float | None = None) -> list[Edit]:
    """From a form with points and a comment, of which only what has changed is a decision. A button has `chosen`."""
    form, seen, most = request.form, request.form.get("seen", 0, type=int), desk.marked.maxima[question]
    if form.get("work") != desk.marked.stamp:
        raise Refused(t("work-changed"))
    action, typed, comment = form.get("action"), form.get("points", ""), " ".join(form.get("comment", "").split())
    has_points = chosen is not None or action == "automatic" or typed.strip() != form.get("points_shown", "")
    points = None if action == "automatic" else typed_points(typed, most) if chosen is None else chosen
    edits = []
    for owner in owners:
        subject, given = Subject(owner, question), answer_to(desk.results[owner], question)
        if has_points:
            said = Decision() if points is None else Decision(points=points, maximum=most, given=given)
            edits.append(Edit(subject, "points", said, seen))
        if comment != " ".join(form.get("comment_shown", "").split()):
            edits.append(Edit(subject, "comment", Decision(comment=comment), seen))
    return edits


def record(desk: Desk, edits: Sequence[Edit]) -> Recorded:
    return _decide(desk, lambda decisions: decisions.record(edits, SOURCE))


def take_back(desk: Desk, revision: int) -> Recorded:
    return _decide(desk, lambda decisions: decisions.undo(revision, f"{SOURCE} (undo {revision})"))


def decision_words(desk: Desk) -> DecisionWords:
    return DecisionWords(desk.assignment, desk.marked.sheet, desk.marked.index.entries)


def _decide(desk: Desk, decide: Callable[[Decisions], Recorded]) -> Recorded:
    try:
        with here().turn:
            recorded, decisions = record_decisions(desk.assignment, decide)
    except ExogenError as error:
        raise Refused(told(error)) from error
    if recorded.changes:
        here().refresh_later()
    if held := recorded.conflicts + recorded.outdated:
        words, edit = decision_words(desk), held[0]
        standing = words.standing(edit.subject, decisions.said(edit.subject), edit.part)
        raise Refused(t("decided-elsewhere", standing=masked(desk, told(standing))))
    return recorded


def _to_undo(decisions: Decisions) -> int | None:
    """The last decision made here that has not been undone here: undoing again goes further back."""
    undone = set()
    for change in reversed(decisions.history):
        if found := _UNDONE.fullmatch(change.source):
            undone.add(int(found[1]))
        elif change.source == SOURCE and change.revision not in undone:
            return change.revision
    return None
