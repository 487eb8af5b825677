import pytest

from exogen.assignment.results import Results, StudentResult
from grader.gradebooks import Gradebook


@pytest.fixture
def make_book(tmp_path):
    """A gradebook from each student's mark out of 20, or from the fields of their result."""

    def make_book(marks, into=None, keys=(), folders=None, title="Lab 1", lang="fr"):
        results = {}
        for student, mark in marks.items():
            fields = {"status": "graded"} | (mark if isinstance(mark, dict) else {"mark": mark})
            results[student.id] = StudentResult(name=student.name, points=0, max_points=8, **fields)
        if into is not None:
            (tmp_path / "in.csv").write_bytes(into.encode())
        for key in keys:
            (tmp_path / f"{key}.pdf").write_bytes(f"key of {key}".encode())
        return Gradebook(
            students=list(marks),
            results=Results(title=title, language=lang, out_of=20, questions=[], students=results),
            keys={key: tmp_path / f"{key}.pdf" for key in keys},
            folders=folders or {},
            into=None if into is None else tmp_path / "in.csv",
            out=tmp_path / "out",
        )

    return make_book
