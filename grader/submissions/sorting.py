"""Which of the files handed in counts for each sheet.

The last call of `grade` wins. Within one call, a notebook with answers beats one without, then the latest wins.
Answers given on paper add to the notebook's, and replace those to the same questions.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from pydantic import BaseModel

from exogen.assignment.folder import Assignment, sheet_id
from exogen.assignment.frozen import load
from exogen.assignment.names import name_key
from exogen.assignment.results import Flag
from exogen.assignment.sheet import Sheet
from exogen.messages import Explained, say
from grader.submissions.matching import Matcher
from grader.submissions.models import Refused, Submission
from grader.submissions.store import Entry, body_file


class Attribution(BaseModel):
    """What the teacher has said of a file."""

    student: str = ""
    sheet: str = ""  # the sheet to mark it against, if not the student's
    ignore: bool = False


@dataclass
class Work:
    """What one student or team has handed in."""

    sheet: str  # the one to mark against
    notebook: Entry | None = None
    papers: list[Entry] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)

    @property
    def entries(self) -> list[Entry]:
        return [self.notebook, *self.papers] if self.notebook else self.papers

    def read(self, assignment: Assignment, sheet: Sheet) -> tuple[Submission, list[str]]:
        """All its answers, and the names on paper that are no question's."""
        bodies = [load(Submission, body_file(assignment.private, entry.head.digest)) for entry in self.entries]
        whole = bodies.pop(0) if self.notebook else Submission(file="", digest="")
        unknown = []
        for paper in bodies:
            for name in {**paper.answers, **paper.garbled}:
                item = sheet.find(name)
                if item is None:
                    unknown.append(name)
                elif name in paper.garbled:
                    whole.garbled[item.id] = paper.garbled[name]
                elif filled := [answer for answer in paper.answers[name] if answer.text]:
                    last = {"cell": len(whole.cells) + 1}
                    whole.answers[item.id] = [answer.model_copy(update=last) for answer in filled]
                    whole.garbled.pop(item.id, None)
        return whole, unknown


@dataclass
class Sorted:
    works: dict[str, Work] = field(default_factory=dict)  # by the owner's sheet
    unreadable: dict[str, Entry] = field(default_factory=dict)  # where nothing else was handed in
    unmatched: list[tuple[Entry, str]] = field(default_factory=list)
    ignored: list[tuple[Entry, str]] = field(default_factory=list)


def class_matcher(assignment: Assignment) -> Matcher:
    return Matcher(assignment.students, {s.id: assignment.codes.get(sheet_id(s), "") for s in assignment.students})


def sort_entries(assignment: Assignment, entries: list[Entry], said: Mapping[str, Attribution]) -> Sorted:
    """`said` is by reference."""
    lang, matcher, found = assignment.settings.language, class_matcher(assignment), Sorted()
    sheets = {student.id: sheet_id(student) for student in assignment.students}
    owners = {code: owner for owner, code in assignment.codes.items()}
    by_owner: dict[str, list[Entry]] = defaultdict(list)
    refusals: list[tuple[Entry, str, str]] = []
    for entry in entries:
        received, attribution = entry.received, said.get(entry.reference, Attribution())
        refusal = received.why.reason(lang) if isinstance(received, Refused) else ""
        if attribution.ignore or entry.harmless:
            found.ignored.append((entry, refusal if entry.harmless else say(lang, "review.set-aside")))
            continue
        ours = entry.head.student or entry.head.code in owners or set(entry.exercises) & set(assignment.exercises)
        refusal = refusal or ("" if ours else say(lang, "review.other-notebook"))
        try:
            owner = sheets.get(attribution.student) or sheets[matcher.match(received).students[0]]
        except Explained as why:
            found.unmatched.append((entry, refusal or why.reason(lang)))
            continue
        if refusal or owner not in assignment.codes:
            refusals.append((entry, owner, refusal or say(lang, "review.no-sheet")))
        else:
            by_owner[owner].append(entry)

    for owner, own in by_owner.items():
        work = found.works[owner] = _choose(owner, own, found, assignment, said)
        if work.notebook:
            other = said.get(work.notebook.reference, Attribution()).sheet
            work.sheet = other if other in assignment.codes else owner
            work.flags += _code_flags(work, owners, assignment, settled=bool(other))
    for entry, owner, reason in refusals:
        later = next((e for e in by_owner.get(owner, []) if e.batch > entry.batch), None)
        if later:
            found.ignored.append((entry, say(lang, "review.superseded", file=later.head.file)))
        else:
            found.unmatched.append((entry, reason))
        if owner not in found.works:
            found.unreadable[owner] = entry
    return found


def _choose(
    owner: str, own: list[Entry], found: Sorted, assignment: Assignment, said: Mapping[str, Attribution]
) -> Work:
    lang, work = assignment.settings.language, Work(owner)
    own.sort(key=lambda e: (e.batch, e.answered > 0, e.head.modified or datetime.min, e.answered, e.head.file))
    # A table given again replaces its earlier self.
    work.papers = list({entry.head.file: entry for entry in own if entry.head.student}.values())
    work.papers.sort(key=own.index)
    notebooks = [entry for entry in own if not entry.head.student]
    if not notebooks:
        return work
    work.notebook = last = notebooks.pop()
    for entry in notebooks:
        senders = [e.head.sender.name for e in (entry, last) if e.head.sender and e.reference not in said]
        if len(set(map(name_key, senders))) > 1 and len(assignment.owners[owner]) == 1 and entry.batch == last.batch:
            found.unmatched.append((entry, say(lang, "review.other-sender", name=senders[0], other=senders[1])))
        else:
            found.ignored.append((entry, say(lang, "review.superseded", file=last.head.file)))
    # The rule may have chosen badly: the teacher is told when the choice matters and is not plain.
    rivals = [e for e in notebooks if e.answered and e.fingerprint != last.fingerprint]
    if doubtful := [e for e in rivals if e.batch == last.batch or e.answered > last.answered]:
        detail = say(lang, "review.versions", file=last.head.file, other=doubtful[-1].head.file)
        work.flags.append(Flag(code="resubmitted", detail=detail))
    return work


def _code_flags(work: Work, owners: Mapping[str, str], assignment: Assignment, settled: bool) -> list[Flag]:
    assert work.notebook is not None
    head, lang = work.notebook.head, assignment.settings.language
    others = [code for code in (head.code, *head.other_codes) if code and code != assignment.codes[work.sheet]]
    known = [code for code in others if code in owners]
    if known and not settled:
        names = ", ".join(student.name for student in assignment.owners[owners[known[0]]])
        return [Flag(code="other-sheet", detail=say(lang, "review.other-sheet", names=names, code=known[0]))]
    if head.code in others and not settled:
        return [Flag(code="unknown-code", detail=say(lang, "review.unknown-code", code=head.code))]
    return []
