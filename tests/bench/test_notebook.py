"""What the notebook tells a student at once, and the files that it reads."""

import numpy as np
import pytest

from exogen.own_readings.file_reader import read_file
from tests.bench.room import READINGS, ran, warnings

WORDS = {"no-table": "no table", "gaps": "gaps"}


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({}, ""),
        ({"L": ("0.985", "m"), "theta": ("294.5", "K"), "d": ("1", "mm")}, ""),
        ({"T": "[1.98] * 6 + [2.01] * 6"}, ""),
        ({"T": "[1,98, 2,10]"}, "pendulum.T seems to have a decimal comma"),
        ({"T": "[1.98, 2.01, 1,97, 1.99, 2.00, 2.02, 1.96]"}, "decimal comma"),
        ({"L": "98,5"}, "pendulum.L seems to have a decimal comma"),
        ({"T": "[19.8, 20.1] * 5"}, "pendulum.T seems too large"),
        ({"L": "0.985"}, "pendulum.L seems too small"),
        ({"theta": "21.4 + 273.15"}, "too large"),
        ({"T": "[1.98, 2.01, 1.99]"}, "typed / advised: 3 / 10"),
        ({"T": "1.98"}, "is a series"),
        ({"L": "[98.5, 98.6]"}, "is a single value"),
        ({"T": "[1.98, np.nan]"}, "no number"),
        ({"L": ("98.5", "kg")}, "The worksheet’s is: cm"),
        ({"L": '"98,5"'}, "with no quotes"),
        ({"T": "np.ones(20_001)"}, "20000 values at most"),
    ],
)
def test_a_slip_is_pointed_out_as_it_is_typed(room, changes, warning):
    readings = READINGS | {"T": "[1.98, 2.01, 1.97, 2.00, 1.99] * 2"} | changes
    told = warnings(ran(room.filled(room.ids[0], readings, {}, before="len = max = sum = 0")))
    assert warning in told if warning else not told


def test_a_reading_comes_back_as_typed_and_is_echoed_whole(room, capsys):
    namespace = {}
    exec("".join(room.handout(room.ids[0])["cells"][1]["source"]), namespace)
    assert namespace["reading"]("pendulum.L", 0.985, "m") == 0.985
    values = 2 + np.arange(2000) / 10_000
    assert np.array_equal(namespace["reading"]("pendulum.T", list(values), "s"), values)
    assert capsys.readouterr().out.count(",") == 1999


# The shapes that acquisition software writes. Each holds t = 0, 0.04 and x = 162, −0.5.
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Pointages AviMéca\r\nt\tx\r\n(s)\t(m)\r\n0,000\t1,62E+2\r\n0,040\t-5,00E-1\r\n", "latin-1"),
        ("t;x\r\ns;m\r\n0;162\r\n0,04;-0,5\r\n", "ascii"),
        ('"Dernier: Temps (s)";"Dernier: Température (°C)"\r\n0;162,0\r\n0,04;-0,5\r\n', "utf-8-sig"),
        ("Temps;EA0;Temps;EA1;\n0;162;0;1,5;\n0,04;-0,5;0,04;2,5;\n", "ascii"),
        ('"Time (s)";"Acceleration x (m/s^2)"\n0.0E0;1.62E2\n4.0E-2;-5.0E-1\n', "ascii"),
        ("temps;valeur\n0.00;162\n0.04;-0.50\n\n", "ascii"),
        ('"Time (s)","x (m)"\n0,162\n0.04,-0.5\n', "utf-8"),
        ('t,x\n"0","162"\n"0,04","-0,5"\n', "utf-8"),
        ("t x\n0 162\n0,04   −0,5", "utf-16"),
        ("2 capteurs\r0\t162\r0.04\t-0.5\r", "ascii"),
    ],
)
def test_files_of_acquisition_software_are_read(tmp_path, capsys, text, encoding):
    (file := tmp_path / "data.txt").write_bytes(text.encode(encoding))
    assert read_file(file, WORDS)[:2].tolist() == [[0, 0.04], [162, -0.5]]
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "columns"), [("U\n1,5\n2,5\n", [[1.5, 2.5]]), ("t,n\n1,5\n2,5\n", [[1, 2], [5, 5]]), ("1\n2\n", [[1, 2]])]
)
def test_the_heading_tells_one_column_from_two(tmp_path, text, columns):
    (file := tmp_path / "data.txt").write_text(text, encoding="utf-8")
    assert read_file(file, WORDS).tolist() == columns


def test_a_gap_in_a_file_is_never_silent(tmp_path, capsys):
    (file := tmp_path / "data.txt").write_text("t;x\n0;1\n1;\n2;3\n", encoding="utf-8")
    assert np.isnan(read_file(file, WORDS)[1, 1])
    assert capsys.readouterr().err == "gaps\n"
    for content in (b"no numbers here", b"LTP\x00\x03\n12\n\x00\xff\n7\n"):
        file.write_bytes(content)
        with pytest.raises(ValueError, match="no table"):
            read_file(file, WORDS)
