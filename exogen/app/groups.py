"""The answers of a class to one question, with those that deserve the same mark put together."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from exogen.app.desk import Desk
from exogen.assignment.results import Mark
from exogen.assignment.sheet import Item
from exogen.questions.plot import Plot
from grader.reporting.decisions import Decision

_ORDER = ("review", "unreadable", "wrong", "partial", "blank", "correct")


@dataclass(frozen=True)
class Group:
    """Like answers, of which the teacher has so far said the same."""

    owners: list[str]
    automatic: Mark | None  # of the first; None if no work came in
    mark: Mark | None
    decision: Decision

    @property
    def is_open(self) -> bool:
        return bool(self.mark and self.mark.pending)


def groups(desk: Desk, item: Item, also: str | None = None) -> list[Group]:
    """What needs the teacher comes first. A decision may split a group, and never moves it.

    A student who has handed nothing in is listed only if they are `also` asked for.
    """
    alike: dict[Hashable, list[str]] = defaultdict(list)
    for owner in desk.by_code.values():
        if item.id in desk.results[owner].questions or owner == also:
            alike[_likeness(item, owner, desk.unaided[owner].questions.get(item.id))].append(owner)

    def rank(owners: list[str]) -> tuple[int, int]:
        mark = desk.unaided[owners[0]].questions.get(item.id)
        return _ORDER.index(mark.status) if mark else len(_ORDER), -len(owners)

    return [group for owners in sorted(alike.values(), key=rank) for group in _by_decision(desk, item, owners)]


def next_open(desk: Desk, item: Item | None = None, owner: str | None = None) -> tuple[Item, str] | None:
    """The first answer that awaits the teacher after that one, going round the end."""
    items = desk.marked.sheet.items
    start = [each.id for each in items].index(item.id) if item else 0
    for step in range(len(items) + 1):
        candidate = items[(start + step) % len(items)]
        if desk.open_answers[candidate.id]:
            listed = groups(desk, candidate)
            passed = next((x + 1 for x, group in enumerate(listed) if owner in group.owners), 0) if step == 0 else 0
            if found := next((group for group in listed[passed:] if group.is_open), None):
                return candidate, found.owners[0]
    return None


def _likeness(item: Item, owner: str, mark: Mark | None) -> Hashable:
    if mark is None:
        return owner
    if not mark.pending:
        # Each sheet has its own numbers: what is alike is the verdict.
        return mark.status, round(mark.points, 4), tuple(mark.reasons)
    if isinstance(item.question, Plot) or "readings" in mark.reasons:
        # What there is to judge is not in the text.
        return owner
    if item.question.kind == "text" and mark.given.strip():
        return _wording(mark.given), mark.expected
    # A letter or a number is worth the same only against the same key.
    if not mark.given.strip() or item.prompt.options:
        return owner
    return mark.given.strip(), mark.expected, tuple(mark.reasons)


def _wording(text: str) -> str:
    """But for spaces, a final stop, and the capital that opens it. Other capitals may be a unit's."""
    text = " ".join(unicodedata.normalize("NFC", text).replace("’", "'").split()).rstrip(".! ")
    return re.sub(r"^\w(?=[a-zà-ÿ'])", lambda first: first[0].lower(), text)


def _by_decision(desk: Desk, item: Item, owners: list[str]) -> list[Group]:
    found: dict[tuple[float | None, str], Group] = {}
    for owner in owners:
        said = desk.decisions.marks.get(owner, {}).get(item.id) or _NOTHING
        if (key := (said.points, said.comment)) not in found:
            marks = (result.questions.get(item.id) for result in (desk.unaided[owner], desk.results[owner]))
            found[key] = Group([], next(marks), next(marks), said)
        found[key].owners.append(owner)
    # Those that are left come after, so that they are next.
    return sorted(found.values(), key=lambda group: group.is_open)


_NOTHING = Decision()
