"""Oversized and awkward files, read by a process with little memory and time."""

import io
import struct
import subprocess
import sys
import zipfile

import openpyxl
import pytest

pytest.importorskip("resource")

CAPPED = """
import resource, sys
from pathlib import Path
from exogen.assignment.limits import Limits
from grader.submissions import Refused, collect

resource.setrlimit(resource.RLIMIT_CPU, (40, 40))
if sys.platform == "linux":
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (in_use + 200 * 2**20,) * 2)
for item in collect([Path(sys.argv[1])], Limits()):
    print(item.file.split("/")[1], item.why.key.split(".")[1] if isinstance(item, Refused) else "read")
"""


def capped(folder):
    done = subprocess.run([sys.executable, "-c", CAPPED, folder], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return dict(line.split() for line in done.stdout.splitlines())


def declaring(data, size):
    """The zip of one member, with another unpacked size in its directory."""
    at = data.rindex(b"PK\x01\x02") + 24
    return data[:at] + struct.pack("<I", size) + data[at + 4 :]


def repeating(data, count):
    """The zip of one member, listed many times while the count stays 1."""
    start, end = data.rindex(b"PK\x01\x02"), data.rindex(b"PK\x05\x06")
    directory = data[start:end] * count
    return data[:start] + directory + data[end : end + 12] + struct.pack("<I", len(directory)) + data[end + 16 :]


def test_oversized_files(make):
    archive = zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("tp.ipynb", "w") as member:
        for _ in range(250):
            member.write(bytes(2**20))
    bomb = stream.getvalue()
    make.file("honest.zip", bomb)
    make.file("says-small.zip", declaring(bomb, 1000))
    make.file("says-huge.zip", declaring(bomb, 3 * 2**30))
    make.file("crowded.zip", repeating(make.zip({"a": b""}), 600_000))
    with make.file("huge.ipynb", b"{").open("r+b") as huge:
        huge.truncate(300 * 2**20)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(make.folder / "sparse.xlsx")
    make.file("well.ipynb", make.notebook())
    assert capped(make.folder) == {
        "crowded.zip": "zip_members",
        "honest.zip": "too_big",
        "huge.ipynb": "too_big",
        "says-huge.zip": "zip_unpacked",
        "says-small.zip": "zip_member_corrupt",
        "sparse.xlsx": "too-many-cells",
        "well.ipynb": "read",
    }


def test_huge_cells_and_outputs(make):
    runs = ["(", '"', '\\"""', "“", "«", " ", "\n", "#", "a", "1", "for ", "+", "'''\"", "\\", "SHEET="]
    for number, run in enumerate(runs):
        filler = run * (100_000 // len(run))
        cells = [f"answer({filler}", f'answer("a.b", {filler}x', f'answer("a.c", x)\n{filler}']
        make.file(f"{number}.ipynb", make.notebook(*cells, make.cell("x", f"[{filler}")))
    make.file("loop.ipynb", make.notebook(make.cell('while 1: answer("a.b", f"{x}")', "[a.b] 1\n" * 300_000)))
    make.file("calls.ipynb", make.notebook('answer("a.b", ("1"' * 100_000))
    results = capped(make.folder)
    assert results.pop("calls.ipynb") == "too_many_answers"
    assert list(results.values()) == ["read"] * 16
