import sys

import pytest

from exogen.errors import ExogenError
from grader import gradebooks


def test_an_unknown_platform_is_refused(make_book):
    with pytest.raises(ExogenError, match="Choose from: canvas, moodle, pronote"):
        gradebooks.export_marks("_book", make_book({}))


def test_a_new_gradebook_is_one_new_file(make_book, tmp_path, monkeypatch):
    source = "from grader.gradebooks import Exported\ndef export(book): return Exported([], [], 'Copy it.')"
    (tmp_path / "paper.py").write_text(source, encoding="utf-8")
    monkeypatch.setattr(gradebooks, "__path__", [*gradebooks.__path__, str(tmp_path)])
    assert "paper" in gradebooks.platforms()
    assert gradebooks.export_marks("paper", make_book({})).next_step == "Copy it."
    del sys.modules["grader.gradebooks.paper"]
