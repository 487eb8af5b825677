"""Every decision, wherever it was made, and taking one back."""

from itertools import groupby, islice

from flask import request
from flask.typing import ResponseReturnValue

from exogen.app.desk import Desk
from exogen.app.pages.frame import go_back
from exogen.app.pages.marking import Refused, current_desk, decision_words, marking_page, take_back
from exogen.app.pages.review import show_answer

_LISTED = 200  # revisions


def show() -> ResponseReturnValue:
    return _page(current_desk(), {})


def undo() -> ResponseReturnValue:
    desk = current_desk()
    try:
        recorded = take_back(desk, request.form.get("revision", 0, type=int))
    except Refused as refusal:
        return _page(current_desk(), {"undo": str(refusal)}), 422
    if "stay" not in request.form and recorded.changes:
        # The teacher sees the answer again, as it was.
        owner, question = recorded.changes[-1].subject
        item = next((item for item in desk.marked.sheet.items if item.id == question), None)
        if item and owner in desk.ranks:
            return show_answer(desk, item, owner, undone=1)
    return go_back()


def _page(desk: Desk, errors: dict[str, str]) -> str:
    latest_first = groupby(reversed(desk.decisions.history), lambda change: change.revision)
    revisions = [list(changes)[::-1] for _, changes in islice(latest_first, _LISTED)]
    return marking_page("history", desk, revisions=revisions, words=decision_words(desk), errors=errors)
