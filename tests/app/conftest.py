import shutil

import pytest

from exogen.app.server import running
from tests.classroom.teacher import Teacher

SAME = "Les erreurs se compensent."


@pytest.fixture(autouse=True)
def own_computer(tmp_path, monkeypatch):
    monkeypatch.setenv("EXOGEN_CONFIG", str(tmp_path / "configuration"))
    monkeypatch.setenv("EXOGEN_LANG", "fr")


@pytest.fixture(scope="session")
def marked_class(tmp_path_factory):
    teacher = Teacher(
        tmp_path_factory.mktemp("class"), "id,name\nzoe,Zoé Rue\nleo,Léo Martin\nines,Inès Haddad\nnoe,Noé Perrin\n"
    )
    whys = {"zoe": SAME, "leo": "les erreurs  se compensent", "ines": "Pour le plaisir."}
    teacher.grade(*(teacher.hand_in(id_, why=why) for id_, why in whys.items()))
    return teacher


@pytest.fixture
def teacher(marked_class, tmp_path):
    """Zoé and Léo gave the same reason and Inès another; their 16 other marks of 20 are earned. Noé sent nothing."""
    teacher = Teacher.__new__(Teacher)
    teacher.home = shutil.copytree(marked_class.home, tmp_path / "home")
    teacher.folder, teacher.key = teacher.home / "devoir", marked_class.key
    teacher.review_file = teacher.folder / "results" / "review.csv"
    return teacher


@pytest.fixture
def app(teacher):
    with running(teacher.folder) as app:
        yield app
