"""One question across the class: a group of like answers at a time."""

from collections import Counter

from flask import abort, request
from flask.typing import ResponseReturnValue
from werkzeug import Response

from exogen.app.desk import Desk
from exogen.app.excerpts import excerpts
from exogen.app.groups import groups, next_open
from exogen.app.office import office
from exogen.app.pages import readings
from exogen.app.pages.frame import go, page
from exogen.app.pages.marking import (
    Refused,
    current_desk,
    is_marked,
    key_answer,
    mark_edits,
    marking_page,
    owner_of,
    record,
)
from exogen.assignment.sheet import Item
from exogen.assignment.tables import write_number

_SHARES = {"full": 1.0, "half": 0.5, "none": 0.0}
_COMMENTS = 9  # one for each digit
_LISTED = 50  # groups, or students of a group: drawing hundreds after each decision would be felt


def show() -> ResponseReturnValue:
    if not is_marked():
        return page("nothing-yet")
    desk = current_desk()
    if "question" in request.args:
        return _page(desk, *_asked(desk))
    return _page(desk, *(next_open(desk) or (desk.marked.sheet.items[0], None)))


def skip() -> ResponseReturnValue:
    desk = current_desk()
    asked = _asked(desk)
    return show_answer(desk, *(next_open(desk, *asked) or asked))


def decide() -> ResponseReturnValue:
    desk, form = current_desk(), request.form
    item, owner = _asked(desk)
    if owner is None:
        abort(400)
    alone = form.get("scope") == "one"
    group = [owner_of(desk, code) for code in form.get("group", "").split()]
    owners = [owner] if alone else group
    share = _SHARES.get(form.get("action", ""))
    was_open = (mark := desk.results[owner].questions.get(item.id)) is not None and mark.pending
    try:
        recorded = record(desk, mark_edits(desk, owners, item.id, None if share is None else share * item.points))
    except Refused as refusal:
        return _page(current_desk(), item, owner, str(refusal)), 422
    desk = current_desk()
    moves_on = was_open and form.get("action") != "keep" and not desk.results[owner].questions[item.id].pending
    following = next_open(desk, item, owner) if moves_on else None
    # Whoever goes through a group one student at a time goes on that way.
    in_group = following is None or (following[0] is item and following[1] in group)
    saved = len({change.subject for change in recorded.changes})
    scope = "one" if alone and in_group else None
    return show_answer(desk, *(following or (item, owner)), saved=saved or None, scope=scope)


def show_answer(desk: Desk, item: Item, owner: str | None, **more: object) -> Response:
    return go("review.show", question=item.id, sheet=desk.assignment.codes.get(owner or ""), **more)


def _asked(desk: Desk) -> tuple[Item, str | None]:
    item = next((i for i in desk.marked.sheet.items if i.id == request.values.get("question")), None) or abort(404)
    return item, owner_of(desk, request.values["sheet"]) if request.values.get("sheet") else None


def _page(desk: Desk, item: Item, owner: str | None, error: str = "") -> str:
    listed, items = groups(desk, item, owner), desk.marked.sheet.items
    values = {"item": item, "at": items.index(item), "groups": listed, "errors": {"decision": error} if error else {}}
    if not listed:
        return marking_page("review", desk, group=None, near_groups=range(0), **values)
    if owner is None:
        owner = next((group for group in listed if group.is_open), listed[0]).owners[0]
    group = next(group for group in listed if owner in group.owners)
    automatic = desk.unaided[owner].questions.get(item.id)
    own_item = next(own for own in desk.sheet(owner).items if own.id == item.id)
    figures = desk.unaided[owner].figures.get(item.id)
    shown = {"points": write_number(group.decision.points, office().language), "comment": group.decision.comment}
    return marking_page(
        "review",
        desk,
        group=group,
        owner=owner,
        own_item=own_item,
        near_groups=_near(listed.index(group), len(listed)),
        near_members=_near(group.owners.index(owner), len(group.owners)),
        automatic=automatic,
        excerpts=excerpts(desk, owner, own_item, automatic.given if automatic else ""),
        expected=automatic.expected if automatic else key_answer(own_item),
        figures=figures.given if figures else [],
        key_figure=figures.expected if figures else "",
        readings=readings.rows(desk.sheet(owner), own_item.part.exercise.name),
        comments=_comments(desk, item),
        shown=shown,
        typed={name: request.form.get(name, "") for name in shown} if error else shown,
        alone=request.values.get("scope") == "one",
        **values,
    )


def _near(at: int, count: int) -> range:
    """The part of a long list that is shown. It moves by halves, so that the list stays still under the eye."""
    half = _LISTED // 2
    start = max(0, min((at - half // 2) // half * half, count - _LISTED))
    return range(start, min(count, start + _LISTED))


def _comments(desk: Desk, item: Item) -> list[str]:
    """Those in use, this question's first. They keep the order in which they were written, and so their keys."""
    used = Counter((id_, said.comment) for own in desk.decisions.marks.values() for id_, said in own.items() if id_)
    written = dict.fromkeys(getattr(change.after, "comment", "") for change in desk.decisions.history)
    own = [comment for comment in written if (item.id, comment) in used]
    own += [comment for id_, comment in used if id_ == item.id]
    others = [comment for (_, comment), _ in used.most_common()]
    return [comment for comment in dict.fromkeys(own + others) if comment][:_COMMENTS]
