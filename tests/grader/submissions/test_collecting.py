import hashlib
import os
import zipfile
from datetime import datetime

import pytest

from exogen.assignment.limits import Limits
from exogen.errors import ExogenError
from exogen.messages import catalogue
from grader.submissions import Refused, Sender, collect


def outcome(item):
    if isinstance(item, Refused):
        return item.why.key.removeprefix("submissions.") + (" (harmless)" if item.harmless else "")
    return "read"


def outcomes(items):
    return [(item.file, outcome(item)) for item in items]


def test_a_missing_path_is_refused_before_anything_is_read(make):
    with pytest.raises(ExogenError, match=r"absent\.zip"):
        collect([make.file("tp.ipynb", make.notebook()), make.folder / "absent.zip"], Limits())


def test_a_notebook_named_on_the_command_line(make):
    path = make.file("tp.ipynb", make.notebook())
    os.utime(path, (0, datetime(2026, 3, 14, 9, 30).timestamp()))
    (item,) = collect([path], Limits())
    assert (item.file, item.direct, item.sender) == ("tp.ipynb", True, None)
    assert item.modified == datetime(2026, 3, 14, 9, 30)
    assert item.digest == hashlib.sha256(make.notebook()).hexdigest()


def test_a_usb_stick(make, monkeypatch):
    inner = make.zip({"tp.ipynb": make.notebook(), "deep.zip": make.zip({"tp.ipynb": make.notebook()})})
    make.file("usb/all.zip", make.zip({"léo.zip": inner, "__MACOSX/._léo.zip": b"x", "dir/": b""}))
    for name in ("Zoe\u0301 (1).ipynb.json", "b/tp", ".ipynb_checkpoints/tp-checkpoint.ipynb", ".DS_Store"):
        make.file(f"usb/{name}", make.notebook())
    monkeypatch.chdir(make.folder / "usb")
    items = list(collect([type(make.folder)(".")], Limits()))
    assert outcomes(items) == [
        ("usb/.DS_Store", "system (harmless)"),
        ("usb/.ipynb_checkpoints/tp-checkpoint.ipynb", "checkpoint (harmless)"),
        ("usb/Zoé (1).ipynb.json", "read"),
        ("usb/all.zip/__MACOSX/._léo.zip", "system (harmless)"),
        ("usb/all.zip/léo.zip/deep.zip", "zip_levels"),
        ("usb/all.zip/léo.zip/tp.ipynb", "read"),
        ("usb/b/tp", "read"),
    ]
    assert (items[5].modified, items[5].direct) == (datetime(2026, 3, 14, 9, 30), False)
    assert not items[2].direct


@pytest.mark.parametrize(
    ("name", "data", "reason"),
    [
        ("tp.ipynb", b"", "empty"),
        ("tp.ipynb", b"\0" * 5000, "empty"),
        ("tp.ipynb", b'{"cells": [{"source": ', "corrupt"),
        ("tp.ipynb", b'{"cells": [3]}', "corrupt"),
        ("tp.ipynb", b'{"cells": [{"source": [3]}]}', "corrupt"),
        pytest.param("tp.ipynb", b'{"cells": ' + b"[" * 100_000, "corrupt", id="deep"),
        ("tp.ipynb", b"\x89\x01\x02", "corrupt"),
        ("tp.ipynb", b'{"cells": []}', "no_cells"),
        ("tp.json", b'{"a": 1}', "other_json"),
        ("tp.ipynb", b"%PDF-1.7", "pdf"),
        ("tp.ipynb", b"<!DOCTYPE html>", "html"),
        ("tp.py", b"x = 1", "script"),
        ("README.md", b"# My work", "not_notebook"),
        ("tp.ipynb", b'{"nbformat": 3, "worksheets": [3]}', "corrupt"),
        ("tp.docx", b"PK\x03\x04", "document"),
        ("tp.JPG", b"\xff\xd8", "image"),
        ("tp.7z", b"7z", "other_archive"),
        ("tp.url", b"[InternetShortcut]", "shortcut"),
        ("tp.mp4", b"ftyp", "not_notebook"),
        ("tp.zip", b"junk", "zip_corrupt"),
        ("tp.zip", b"PK\x05\x06" + bytes(18), "zip_empty"),
        ("tp.xlsx", b"PK\x03\x04junk", "table_corrupt"),
        ("data.csv", b"t;U\n0;1\n", "table_header"),
    ],
)
def test_each_wrong_file_has_its_reason(make, name, data, reason):
    (item,) = make.collect(name, data)
    assert outcome(item) == reason
    assert item.why.reason("fr") != item.why.reason("en")


def test_both_languages_have_the_same_reasons():
    assert catalogue("submissions", "fr").keys() == catalogue("submissions", "en").keys()


def test_links(make):
    make.file("in/tp.ipynb", make.notebook())
    try:
        for name, target in (("loop", "."), ("nowhere", "absent"), ("self", "self")):
            (make.folder / "in" / name).symlink_to(target, target_is_directory=True)
    except OSError:
        pytest.skip("links need a privilege here")
    assert outcomes(collect([make.folder / "in"], Limits())) == [
        ("in/loop", "visited (harmless)"),
        ("in/nowhere", "unreadable"),
        ("in/self", "unreadable"),
        ("in/tp.ipynb", "read"),
    ]


def test_an_empty_folder_is_reported(make):
    assert [outcome(item) for item in collect([make.folder], Limits())] == ["folder_empty"]


@pytest.mark.parametrize(
    ("raw", "name"),
    [
        ("Zoé".encode("cp437"), "Zoé"),
        ("HÉLÈNE".encode("cp850"), "HÉLÈNE"),
        ("Zoe\u0301".encode(), "Zoé"),
        (b"1A\\zoe", "1A/zoe"),
        (b"/../../zoe", "zoe"),
    ],
)
def test_names_in_a_zip(make, raw, name):
    stand_in = "Q" * len(raw)
    data = make.zip({f"{stand_in}.ipynb": make.notebook()}).replace(stand_in.encode(), raw)
    assert outcomes(make.collect("a.zip", data)) == [(f"a.zip/{name}.ipynb", "read")]
    assert [path.name for path in make.folder.iterdir()] == ["a.zip"]


def test_damaged_zips(make):
    whole = make.zip({"a.ipynb": make.notebook(), "b.ipynb": make.notebook()}, zipfile.ZIP_STORED)
    locked = bytearray(whole)
    locked[whole.index(b"PK\x01\x02") + 8] |= 1
    for data, expected in [
        (whole[:-40], ["zip_corrupt"]),
        (whole.replace(b"9,94", b"9,95", 1), ["zip_member_corrupt", "read"]),
        (bytes(locked), ["zip_encrypted", "read"]),
        (make.zip({"a.ipynb": make.notebook()}, zipfile.ZIP_BZIP2), ["zip_method"]),
    ]:
        assert [outcome(item) for item in make.collect("a.zip", data)] == expected


def test_no_changed_byte_of_a_zip_raises_or_changes_an_answer(make):
    whole = make.zip({"é.ipynb": make.notebook()})
    for at in range(len(whole)):
        for item in make.collect("a.zip", whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1 :]):
            assert isinstance(item, Refused) or item.answers["acid.volume"][0].text == "9,94 mL"


def test_each_limit_refuses_that_file_alone(make):
    big, small = make.notebook("#" * 20_000), make.notebook()
    crowd = make.zip({f"{n}.ipynb": small for n in range(9)})
    data = make.zip({"a.ipynb": big, "b.zip": crowd, "c.zip": make.zip({"x": bytes(10**6)}), "d.ipynb": small})
    items = make.collect("all.zip", data, notebook_mb=0.01, zip_members=10, zip_unpacked_mb=0.5)
    assert [outcome(item) for item in items] == ["too_big", "zip_members", "zip_unpacked", "read"]
    assert "0.01 MB" in str(items[0].why)


ZOE = "Zoé de la Rue_54184_assignsubmission_file"


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        (f"{ZOE}/tp.ipynb", ZOE),
        (f"{ZOE}_/tp.ipynb", f"{ZOE}_"),
        (f"{ZOE}_tp_1.ipynb", ZOE),
        (f"{ZOE}/Léo Roux_7_assignsubmission_file/rouxleo_12_345_tp.ipynb", ZOE),
    ],
)
def test_moodle(make, name, folder):
    (item,) = make.collect("PC-TP 3-1200.zip", make.zip({name: make.notebook()}))
    assert item.sender == Sender(platform="moodle", name="Zoé de la Rue", number="54184", folder=folder)


def test_a_file_taken_from_a_moodle_folder_keeps_its_sender(make):
    (item,) = make.collect(f"{ZOE}/tp.ipynb", make.notebook())
    assert (item.file, item.sender.number) == ("tp.ipynb", "54184")


def test_what_else_a_moodle_zip_holds(make):
    members = {
        f"{ZOE}/answers.csv": b"student,question,answer\nleo,1.1,3 s\n",
        f"{ZOE}/tp.pdf": b"%PDF",
        f"{ZOE}/tp.zip": make.zip({"tp.ipynb": make.notebook()}),
        ZOE.replace("_file", "_onlinetext/onlinetext.html"): b"<html>",
    }
    items = make.collect("a.zip", make.zip(members))
    assert [outcome(item) for item in items] == ["not_notebook", "pdf", "read", "online_text (harmless)"]
    assert {item.sender.name for item in items} == {"Zoé de la Rue"}


@pytest.mark.parametrize(
    ("name", "sender"),
    [
        ("delaruezoé_812_90417_tp_2_3_b.ipynb", ("delaruezoé", "812", False)),
        ("delaruezoe_LATE_812_90417_tp.ipynb", ("delaruezoe", "812", True)),
        ("LATE_anon_x7Gh2_90417_tp.ipynb", ("", "", True)),
        ("tp_2026_11_titrage.ipynb", None),
        ("tp_14_11_2026_titrage.ipynb", None),
        ("tp_1_2_titrage.ipynb", None),
        ("TP_12_345_titrage.ipynb", None),
    ],
)
def test_canvas(make, name, sender):
    (item,) = make.collect("submissions.zip", make.zip({name: make.notebook()}))
    assert (item.sender and (item.sender.name, item.sender.number, item.sender.late)) == sender


REPORT = "\r\n".join(
    [
        "Archive créée le 14/03/2026 09:30:00",
        "",
        "1/3 : DE LA RUE Zoé (1G2) : rendu",
        "2/3 : DE LA RUE Zoé (1G2) : corrigé (12)",
        "3/3 : N'DIAYE Léo (1G2) : en cours",
    ]
).encode()


@pytest.mark.parametrize("unpacked", [False, True])
def test_capytale(make, unpacked):
    blank = make.notebook('SHEET = ""', 'answer("a.b", "")')
    members = {
        "de-la-rue_zoe(1).ipynb": blank,
        "de-la-rue_zoe.ipynb": b"{",
        "mesures_ph.csv": b"V;pH",
        "ndiaye_leo/mesures_ph.csv": b"V;pH",
        "ndiaye_leo/tp.ipynb": make.notebook(),
        "rapport.txt": REPORT,
        "tp_titrage.ipynb": blank,
    }
    if unpacked:
        for name, data in members.items():
            make.file(f"copies/{name}", data)
        items = collect([make.folder / "copies"], Limits())
    else:
        items = make.collect("copies.zip", make.zip(members))
    assert [(outcome(item), item.sender and item.sender.name) for item in items] == [
        ("read", "de-la-rue zoe"),
        ("corrupt", "de-la-rue zoe"),
        ("capytale_file (harmless)", None),
        ("capytale_file (harmless)", None),
        ("read", "ndiaye leo"),
        ("capytale_file (harmless)", None),
        ("capytale_file (harmless)", None),
    ]


def test_a_capytale_report_that_lists_nobody(make):
    items = make.collect("export (2).zip", make.zip({"rapport.txt": b"?", "roux_leo.ipynb": make.notebook()}))
    assert [item.sender for item in items] == [None, Sender(platform="capytale", name="roux leo")]


def test_a_student_s_own_report_does_not_make_an_export(make):
    items = make.collect("tp.zip", make.zip({"rapport.txt": b"Mon TP", "tp_titrage.ipynb": make.notebook()}))
    assert [(outcome(item), item.sender) for item in items] == [("table_header", None), ("read", None)]


def test_an_export_does_not_hide_a_student_s_pdf_or_the_teacher_s_table(make):
    table = b"student;question;answer\nzoe;1.1;3 s\n"
    members = {"ndiaye_leo.pdf": b"%PDF", "papier.csv": table, "rapport.txt": REPORT}
    items = make.collect("export.zip", make.zip(members))
    assert [outcome(item) for item in items] == ["pdf", "read", "capytale_file (harmless)"]
