import pytest

from tests.bench.room import Room


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    """For tests that only hand the first student's notebook in again."""
    return Room(tmp_path_factory.mktemp("pendulum"), count=1)
