"""Writing one document for each student, and all.pdf, for `generate` and `keys` alike."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from exogen.assignment.folder import Assignment, stamp
from exogen.assignment.stamps import Stamps
from exogen.files import write_atomic
from exogen.notices import Notice
from exogen.publishing.joining import join
from exogen.workers import Progress, Workers


def print_sheets(
    assignment: Assignment,
    record: Stamps,
    wanted: Mapping[str, str],
    suffixes: Mapping[str, bool],
    make: Callable[..., dict[str, bytes]],
    arguments: Mapping[str, tuple[Any, ...]],
    workers: Workers,
    progress: Progress,
) -> list[str]:
    """Bring `<id><suffix>` up to the stamps `wanted`, by sheet. Returns the names written.

    `make(assignment, sheet, suffixes, *arguments[sheet])` gives the contents. A suffix that is False is not made.
    """
    names = {(o, suffix): [f"{s.id}{suffix}" for s in assignment.owners[o]] for o in wanted for suffix in suffixes}
    stale = record.stale({name: wanted[owner] for (owner, _), own in names.items() for name in own})
    needed: dict[str, set[str]] = {}
    for (owner, suffix), own in names.items():
        if not suffixes[suffix]:
            record.discard(stale.intersection(own))
        elif not stale.isdisjoint(own):
            needed.setdefault(owner, set()).add(suffix)
    tasks = [(assignment, owner, own, *arguments[owner]) for owner, own in needed.items()]
    made = progress(Notice("progress.writing", folder=record.folder.name), len(tasks), workers.map(make, tasks))
    written = []
    for contents, owner in zip(made, needed, strict=True):
        for suffix, content in sorted(contents.items()):
            for name in names[owner, suffix]:
                write_atomic(record.folder / name, content)
                record.done(name, wanted[owner])
                written.append(name)
    return written


def join_if_stale(
    assignment: Assignment,
    record: Stamps,
    wanted: Mapping[str, str],
    make: bool,
    name: str = "all.pdf",
    parts: Path | None = None,
) -> list[str]:
    """One document for the printer, with one copy for each team. `parts` is their folder, if not the same."""
    whole = stamp(*wanted.values())
    stale = record.stale({name: whole})
    if not (stale and make):
        record.discard(stale)
        return []
    documents = ((parts or record.folder) / f"{assignment.owners[owner][0].id}.pdf" for owner in wanted)
    join(documents, record.folder / name)
    record.done(name, whole)
    return [name]
