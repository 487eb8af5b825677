"""Which of the files handed in counts for each sheet.

A notebook with answers beats one without. Then the last call of `grade` wins, and within one call the latest file.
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
    note: str = ""  # a comment on a file that is nobody's


@dataclass
class Work:
    """What one student or team has handed in."""

    sheet: str  # the one to mark against
    notebook: Entry | None = None
    papers: list[Entry] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    about: dict[str, Entry] = field(default_factory=dict)  # the file that a flag is about, by its detail

    def flag(self, code: str, detail: str, entry: Entry) -> None:
        self.flags.append(Flag(code=code, detail=detail))
        self.about[detail] = entry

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
    owners: dict[str, str] = field(default_factory=dict)  # by reference, earlier versions included


def class_matcher(assignment: Assignment) -> Matcher:
    codes = {student.id: assignment.codes.get(sheet_id(student), "") for student in assignment.students}
    return Matcher(assignment.students, codes, {sheet.code: sheet.students for sheet in assignment.former.values()})


def sort_entries(assignment: Assignment, entries: list[Entry], said: Mapping[str, Attribution]) -> Sorted:
    """`said` is by reference."""
    lang, matcher, found = assignment.settings.language, class_matcher(assignment), Sorted()
    sheets = {student.id: sheet_id(student) for student in assignment.students}
    owners = {code: owner for owner, code in assignment.all_codes.items()}
    tables = {e.head.file: e.seen for e in sorted(entries, key=lambda e: e.seen) if e.head.student}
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
            if attribution.student and attribution.student not in sheets:
                raise Explained("review.left", {"student": attribution.student})
            owner = sheets.get(attribution.student) or sheets[matcher.match(received).students[0]]
        except Explained as why:
            if entry.seen < tables.get(entry.head.file, 0):
                found.ignored.append((entry, say(lang, "review.superseded", file=entry.head.file)))
            else:
                found.unmatched.append((entry, refusal or why.reason(lang)))
            continue
        if refusal or owner not in assignment.codes:
            refusals.append((entry, owner, refusal or say(lang, "review.no-sheet")))
        else:
            by_owner[owner].append(entry)
            found.owners[entry.reference] = owner

    for owner, own in by_owner.items():
        work = found.works[owner] = _choose(owner, own, found, assignment, said)
        other = said.get(work.entries[0].reference, Attribution()).sheet
        if other in assignment.all_codes:
            work.sheet = other
        else:
            _settle_sheet(work, owners, assignment)
        for entry in work.papers:
            if entry.seen < tables[entry.head.file]:
                detail = say(lang, "review.earlier-table", file=entry.head.file)
                work.flag("earlier-table", detail, entry)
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
    own.sort(key=lambda e: (e.answered > 0, e.batch, e.head.modified or datetime.min, e.answered, e.head.file))
    # A table given again replaces its earlier self.
    papers = [entry for entry in own if entry.head.student]
    work.papers = [e for e in papers if not any(o.head.file == e.head.file and o.seen > e.seen for o in papers)]
    notebooks = [entry for entry in own if not entry.head.student]
    if not notebooks:
        return work
    work.notebook = last = notebooks.pop()
    for entry in notebooks:
        senders = [e.head.sender.name for e in (entry, last) if e.head.sender and e.reference not in said]
        if len(set(map(name_key, senders))) > 1 and len(assignment.owners[owner]) == 1 and entry.batch == last.batch:
            found.unmatched.append((entry, say(lang, "review.other-sender", name=senders[0], other=senders[1])))
            del found.owners[entry.reference]
        else:
            found.ignored.append((entry, say(lang, "review.superseded", file=last.head.file)))
    # The rule may have chosen badly: the teacher is told when the choice matters and is not plain.
    rivals = [e for e in notebooks if (e.answered or e.batch > last.batch) and e.fingerprint != last.fingerprint]
    if doubtful := [e for e in rivals if e.batch >= last.batch or e.answered > last.answered or _newer(e, last)]:
        detail = say(lang, "review.versions", file=last.head.file, other=doubtful[-1].head.file)
        work.flag("resubmitted", detail, last)
    return work


def _newer(entry: Entry, other: Entry) -> bool:
    return bool(entry.head.modified and other.head.modified and entry.head.modified > other.head.modified)


def _settle_sheet(work: Work, owners: Mapping[str, str], assignment: Assignment) -> None:
    """A sheet that was the student's before a change of team is still theirs. Any other code is flagged."""
    lang, entry = assignment.settings.language, work.entries[0]
    members = {student.id for student in assignment.owners[work.sheet]}
    former = {sheet.code: id_ for id_, sheet in assignment.former.items() if members & sheet.students.keys()}
    work.sheet = former.get(entry.head.code, work.sheet)
    own = assignment.all_codes[work.sheet]
    others = [code for code in (entry.head.code, *entry.head.other_codes) if code and code != own]
    if known := [code for code in others if code in owners]:
        names = ", ".join(assignment.holders(owners[known[0]]))
        work.flag("other-sheet", say(lang, "review.other-sheet", names=names, code=known[0], own=own), entry)
    elif entry.head.code in others:
        work.flag("unknown-code", say(lang, "review.unknown-code", code=entry.head.code, own=own), entry)
    elif former and not entry.head.code:
        work.flag("former-sheet", say(lang, "review.former-sheet", codes=", ".join(former), own=own), entry)
