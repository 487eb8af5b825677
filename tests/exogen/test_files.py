import errno
import subprocess
import sys
from pathlib import Path

import pytest

from exogen import locking
from exogen.errors import ExogenError
from exogen.files import decode, read_text, replacing, write_atomic
from exogen.locking import locked


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize("text", ["Zoé\n", "Gaël;Maïa\nÉlodie D’Arc\n", "« Très bien » : 3 µm ± 1 °C… l’été\n"])
def test_any_ordinary_encoding_gives_the_same_text(text, encoding):
    assert decode(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"a\r\nb\rc\n", "a\nb\nc\n"),
        (b"Zoe\xcc\x81", "Zoé"),
        (b"L\x82o, Zo\x82, Fran\x87ois", "Léo, Zoé, François"),
        (b"\xef\xbb\xbfZo\xc3\xa9\nL\xe9o No\xebl\n", "Zoé\nLéo Noël\n"),
        (b"Zo\xc3\xa9 Ma\xc3\xafa L\xe9o", "Zoé Maïa Léo"),
        (b"\xab\xa0caf\xe9\xa0\xbb", "«\xa0café\xa0»"),
        (b"", ""),
    ],
)
def test_decode(data, text):
    assert decode(data) == text


def test_a_missing_file_and_a_folder_are_explained(tmp_path):
    with pytest.raises(ExogenError, match="no such file"):
        read_text(tmp_path / "absent.csv")
    with pytest.raises(ExogenError, match="is a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize("durable", [False, True])
def test_writing_makes_the_folders_and_keeps_line_ends(tmp_path, durable):
    path = tmp_path / "a" / "b" / "c.txt"
    write_atomic(path, b"old")
    write_atomic(path, "é\n", durable=durable)
    assert path.read_bytes() == b"\xc3\xa9\n"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    ("step", "code", "message"),
    [("write_bytes", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Close it in Excel")],
)
def test_a_failed_write_leaves_the_old_file_alone(tmp_path, monkeypatch, step, code, message):
    path = tmp_path / "grades.csv"
    path.write_bytes(b"old")

    def fail(temporary, _):
        temporary.touch()
        raise OSError(code, "refused")

    monkeypatch.setattr(Path, step, fail)
    with pytest.raises(ExogenError, match=message) as caught:
        write_atomic(path, b"new")
    assert caught.value.file == path
    assert path.read_bytes() == b"old"
    assert list(tmp_path.iterdir()) == [path]


def test_an_interrupted_block_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "all.pdf") as temporary:
        temporary.write_bytes(b"half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


HALF_WAY = """
import sys
from pathlib import Path
from exogen.files import replacing
from exogen.locking import locked

folder = Path(sys.argv[1])
with locked(folder), replacing(folder / "keys" / "all.pdf") as temporary:
    temporary.write_bytes(b"half")
    print("writing", flush=True)
    input()
"""


def test_a_second_run_is_refused_until_the_first_is_killed(tmp_path, monkeypatch):
    write_atomic(tmp_path / "keys" / "notes.tmp", "the teacher's")
    command = [sys.executable, "-c", HALF_WAY, str(tmp_path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as first:
        assert first.stdout.readline().strip() == b"writing"
        with monkeypatch.context() as patch:
            patch.setattr(locking, "LOCK_SECONDS", 0.1)
            with pytest.raises(ExogenError, match="Another run"), locked(tmp_path):
                pass
        assert len(list((tmp_path / "keys").iterdir())) == 2
        first.kill()
    with locked(tmp_path):
        assert [path.name for path in (tmp_path / "keys").iterdir()] == ["notes.tmp"]
