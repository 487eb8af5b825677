"""Whose work a file is. Between two students there is no guessing."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from exogen.assignment.codes import normal_code
from exogen.assignment.names import fold, name_key
from exogen.assignment.students import Student
from exogen.messages import Explained
from grader.submissions.models import Refused, Sender, Submission
from grader.submissions.platforms import bare_name, squashed

# What Canvas and Moodle call a student when marking is anonymous, and Moodle a team that is no group.
_NAMELESS = re.compile(r"|participant(?: \d+)?|default group|groupe par defaut")
_NUMBERED = re.compile(r"(?:eleve|student|etudiant|s) ?\d+")
_MOST_WORDS = 6  # in a name


@dataclass(frozen=True)
class Match:
    # One student, or all who share the sheet.
    students: tuple[str, ...]
    # The student whose code the notebook carries, when that is not the sender's.
    conflict: str = ""
    # The notebook's code when it is nobody's: mistyped, or from another assignment.
    unknown_code: str = ""


class Matcher:
    """Built once for a class. `codes` gives each student's sheet code, which a team shares.

    `former` gives, by code, the ids and names on the sheets that are nobody's any more.
    """

    def __init__(
        self,
        students: Sequence[Student],
        codes: Mapping[str, str],
        former: Mapping[str, Mapping[str, str]] | None = None,
    ) -> None:
        self._former = former or {}
        self._codes = {student.id: normal_code(codes.get(student.id, "")) for student in students}
        self._ids = {student.id.casefold(): student for student in students}
        self._owners = _index((self._codes[student.id], student) for student in students)
        self._numbers = _index((student.platform_id, student) for student in students)
        self._emails = _index((student.email.casefold(), student) for student in students)
        self._teams = _index((fold(student.team), student) for student in students)
        self._names = _index((key, student) for student in students for key in _spellings(student.name))

    def match(self, item: Submission | Refused) -> Match:
        """Raises `Explained` when the teacher has to say whose the file is."""
        if isinstance(item, Submission) and item.student:
            return self.named(item.student)
        codes = [item.code, *item.other_codes] if isinstance(item, Submission) and item.code else []
        known = [code for code in codes if code in self._owners]
        if item.sender:
            student = self._sent_by(item.sender, known)
        elif named := self._named_by(item.file, known):
            student = named
        elif known:
            student = self._owner(known)
        elif mailed := self._mailed_by(item.file):
            student = mailed
        elif not codes and (mentioned := self._mentioned_in(item.file)):
            student = mentioned
        elif codes and codes[0] in self._former:
            student = self._heir(self._former[codes[0]])
        elif codes:
            raise Explained("submissions.unknown_code", {"code": codes[0]})
        else:
            raise Explained("submissions.no_code" if isinstance(item, Submission) else "submissions.no_name")
        others = [code for code in known if code != self._codes[student.id]]
        return Match(
            self._sheet(student),
            conflict=self._owners[others[0]][0].id if others else "",
            unknown_code=codes[0] if codes and codes[0] not in known else "",
        )

    def _sheet(self, student: Student) -> tuple[str, ...]:
        return tuple(member.id for member in self._owners.get(self._codes[student.id], [student]))

    def _owner(self, known: list[str]) -> Student:
        owners = [self._owners[code][0] for code in known]
        if len(owners) > 1:
            raise Explained("submissions.two_codes", {"students": _listed(owners)})
        return owners[0]

    def _heir(self, holders: Mapping[str, str]) -> Student:
        present = [self._ids[id_.casefold()] for id_ in holders if id_.casefold() in self._ids]
        if len({self._sheet(student) for student in present}) != 1:
            raise Explained("submissions.former_code", {"students": ", ".join(holders.values())})
        return present[0]

    def _called(self, name: str) -> list[Student]:
        found = (*self._names.get(name_key(name), ()), *self._names.get(squashed(name), ()))
        return list(dict.fromkeys(found))

    def _one(self, name: str, candidates: list[Student], known: list[str]) -> Student:
        """The only candidate, or the one whose code the notebook carries."""
        for group in (candidates, [student for student in candidates if self._codes[student.id] in known]):
            if len({self._sheet(student) for student in group}) == 1:
                return group[0]
        raise Explained("submissions.namesakes", {"name": name, "students": _listed(candidates)})

    def _sent_by(self, sender: Sender, known: list[str]) -> Student:
        nameless = bool(_NAMELESS.fullmatch(fold(sender.name)))
        called = self._called(sender.name)
        numbered = self._numbers.get(sender.number, [])
        # The number alone is not enough: in a team's submission it is the group's.
        if sure := [s for s in numbered if s in called or (not called and _agree(sender.name, s.name))]:
            return self._one(sender.name, sure, known)
        if numbered and fold(sender.name).startswith("participant"):
            return self._one(sender.name, numbered, known)
        if candidates := called or self._teams.get(fold(sender.name)):
            return self._one(sender.name, candidates, known)
        if not known:
            raise Explained("submissions.stranger", {"name": sender.name or "?"})
        owners = self._owners[self._codes[self._owner(known).id]]
        for owner in owners:
            if (
                nameless
                or owner in numbered
                or _NUMBERED.fullmatch(fold(owner.name))
                or (owner.group and fold(owner.group) == fold(sender.name))
                or _agree(sender.name, owner.name)
            ):
                return owner
        raise Explained("submissions.stranger_with_code", {"name": sender.name, "students": _listed(owners)})

    def _named_by(self, file: str, known: list[str]) -> Student | None:
        """The student whose id or full name is the file's name, or else that of a folder around it."""
        for depth, part in enumerate(reversed(file.split("/"))):
            name = bare_name(part)
            # A folder called `2` is a group or a session more often than a student.
            by_id = None if depth and name.isdigit() else self._ids.get(name.casefold())
            called = self._called(name)
            if by_id and not any(self._codes[student.id] in known for student in called):
                return by_id
            if called:
                return self._one(name, called, known)
        return None

    def _mentioned_in(self, file: str) -> Student | None:
        """The one student whose id or full name stands among the words of a file's name: `s011.tar.gz`."""
        name = file.rpartition("/")[2][:300]
        stem = name.partition(".")[0]
        if student := self._ids.get(stem.casefold()):
            return student
        words = fold(name.rpartition(".")[0] or name).split()
        found: list[Student] = []
        for start in range(len(words)):
            for end in range(start + 1, min(start + _MOST_WORDS, len(words)) + 1):
                run = "-".join(words[start:end])
                # A first name or a number alone may be anything: `tp-2.pdf`.
                if run in self._ids and not run.isalpha() and not run.isdigit():
                    found.append(self._ids[run])
                if end - start > 1:
                    found += self._names.get(name_key(run), ())
        return found[0] if len({self._sheet(student) for student in found}) == 1 else None

    def _mailed_by(self, file: str) -> Student | None:
        for name in map(bare_name, reversed(file.split("/"))):
            if candidates := self._emails.get(name.casefold()):
                return self._one(name, candidates, [])
        return None

    def named(self, cell: str) -> Match:
        return Match(self._sheet(self.meant(cell)))

    def meant(self, cell: str) -> Student:
        """The student that a teacher means by an id, a name, an address, a sheet code or a team."""
        # A spreadsheet takes the zeros off the id `007`.
        ids = [cell.casefold(), *(cell.zfill(width) for width in range(len(cell), 12) if cell.isdigit())]
        by_id = [self._ids[key] for key in ids if key in self._ids]
        candidates = (
            by_id[:1]
            or self._called(cell)
            or self._emails.get(cell.casefold())
            or self._owners.get(normal_code(cell))
            or self._teams.get(fold(cell))
        )
        if not candidates:
            raise Explained("submissions.paper_stranger", {"name": cell})
        return self._one(cell, candidates, [])


def _index(pairs: Iterable[tuple[str, Student]]) -> dict[str, list[Student]]:
    index = defaultdict(list)
    for key, student in pairs:
        if key:
            index[key].append(student)
    return dict(index)


def _spellings(name: str) -> set[str]:
    """The words in any order, and run together from each of them on, as in Canvas's `delaruezoe`."""
    words = fold(name).split()
    return {" ".join(sorted(words)), *("".join(words[at:] + words[:at]) for at in range(len(words)))}


def _agree(sender: str, name: str) -> bool:
    """Whether the two may be one person: one has a word more, or a long word is slightly misspelt."""
    theirs, ours = set(fold(sender).split()), set(fold(name).split())
    common = theirs & ours
    if common and (theirs <= ours or ours <= theirs):
        return len(common) > 1 or len(ours) == 1
    if len(theirs) == 1 and len(ours) > 1:
        # Run together. What is left must be a whole word, or Julien would pass for Julie.
        (rest,) = theirs
        found = [word for word in sorted(ours, key=lambda word: (-len(word), word)) if word in rest]
        for word in found:
            rest = rest.replace(word, "", 1)
        return len(found) > 1 and (not rest or (len(found) == len(ours) and len(rest) > 2))
    if common and len(theirs - ours) == len(ours - theirs) == 1:
        short, long = sorted(theirs ^ ours, key=lambda word: (len(word), word))
        return len(short) > 5 and not long.startswith(short) and SequenceMatcher(None, short, long).ratio() > 0.8
    return False


def _listed(students: Iterable[Student]) -> str:
    return ", ".join(f"{student.name} ({student.id})" for student in students)
