"""A run that is killed, meets a full disk or a locked file, or meets another run."""

import errno
import itertools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exogen
from exogen import ExogenError, files
from tests.classroom.teacher import Teacher, contents

TWO = "id,name\nzoe,Zoé Rue\nleo,Léo Martin\n"
# No clean-up runs after os._exit, as after a kill.
DIES = """
import os, sys
from exogen import cli, files
left = int(sys.argv.pop(1))
def replace(temporary, path):
    global left
    left -= 1
    os._exit(9) if left < 0 else temporary.replace(path)
files._replace = replace
cli.main()
"""


def prepared(home, command):
    """The teacher, and the command's arguments after the folder."""
    teacher = Teacher(home, TWO, generate=command != "generate")
    if command == "generate":
        return teacher, []
    late = teacher.hand_in("leo")
    teacher.grade(teacher.hand_in("zoe", why="Voilà."))
    teacher.fill("Voilà.", points="1", commentaire="Bien.")
    return teacher, [late] * (command == "grade")


def outcome(folder):
    """All that people read. A workbook and a joined PDF hold the time at which they were made."""
    found = {name: data for name, data in contents(folder).items() if not name.startswith("private/")}
    return {name: bool(data) if name.endswith((".xlsx", "all.pdf")) else data for name, data in found.items()}


def call(command, folder, arguments):
    return getattr(exogen, command)(folder, *arguments)


@pytest.mark.parametrize("command", ["generate", "grade", "keys"])
def test_a_disk_that_fills_at_any_write(tmp_path, monkeypatch, command):
    teacher, arguments = prepared(tmp_path, command)
    call(command, shutil.copytree(teacher.folder, tmp_path / "whole"), arguments)
    replace = files._replace
    for room in itertools.count():
        folder, writes = shutil.copytree(teacher.folder, tmp_path / str(room)), itertools.count()

        def filling(temporary, path, room=room, writes=writes):
            if next(writes) >= room:
                raise OSError(errno.ENOSPC, "No space left on device")
            replace(temporary, path)

        with monkeypatch.context() as patch:
            patch.setattr(files, "_replace", filling)
            try:
                call(command, folder, arguments)
            except ExogenError as error:
                assert "disk is full" in error.cause
        finished = next(writes) <= room
        call(command, folder, arguments)
        assert outcome(folder) == outcome(tmp_path / "whole"), room
        if finished:
            break
    assert room > 5


@pytest.mark.parametrize(("command", "writes"), [("generate", 4), ("grade", 4), ("keys", 9)])
def test_a_killed_run_is_finished_by_the_next(tmp_path, command, writes):
    teacher, arguments = prepared(tmp_path, command)
    call(command, shutil.copytree(teacher.folder, tmp_path / "whole"), arguments)
    killed = subprocess.run([sys.executable, "-c", DIES, str(writes), command, teacher.folder, *arguments])
    assert killed.returncode == 9
    call(command, teacher.folder, arguments)
    assert outcome(teacher.folder) == outcome(tmp_path / "whole")


@pytest.mark.parametrize("name", ["review.csv", "grades.xlsx"])
def test_a_file_that_excel_holds(tmp_path, monkeypatch, name):
    teacher, arguments = prepared(tmp_path, "grade")
    replace = Path.replace

    def held(temporary, path):
        if path.name == name:
            raise PermissionError(errno.EACCES, "in use")
        return replace(temporary, path)

    with monkeypatch.context() as patch, pytest.raises(ExogenError, match=f"{name}: .*open in another program"):
        patch.setattr(Path, "replace", held)
        teacher.grade(*arguments)
    exogen.export(teacher.folder, to="pronote")
    assert (teacher.folder / "results" / "pronote.txt").read_bytes() == b"18\r\n16\r\n"


def test_two_runs_at_once(teacher):
    commands = [[sys.executable, "-m", "exogen", "grade", teacher.folder, teacher.hand_in(s)] for s in ("zoe", "leo")]
    runs = [subprocess.Popen(command, stderr=subprocess.PIPE, text=True) for command in commands]
    errors = [run.communicate()[1] for run in runs]
    for command, run, error in zip(commands, runs, errors, strict=True):
        if run.returncode:
            assert "Another run" in error
            teacher.grade(command[-1])
    assert teacher.marks() == {"zoe": 16, "leo": 16, "ines": None}
