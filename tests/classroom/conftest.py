import pytest

from tests.classroom.teacher import Teacher


@pytest.fixture
def teacher(tmp_path):
    """Zoé, Léo and Inès have their sheets."""
    return Teacher(tmp_path)
