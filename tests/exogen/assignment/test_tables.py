import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exogen.assignment.tables import csv_bytes, parse_table, read_number, xlsx_bytes
from exogen.errors import ExogenError


@pytest.mark.parametrize(
    "text",
    [
        "name;points\r\nRue, Zoé;1,5\r\n",
        'name,points\n"Rue, Zoé","1,5"',
        'name, points\n"Rue, Zoé", "1,5"\n\n\n',
        "name\tpoints\t\n Rue, Zoé \t1,5\t\n",
        "sep=|\nname|points\nRue, Zoé|1,5\n",
        '"name";"points";;\n"Rue, Zoé";1,5;;\n;;;\n',
    ],
)
def test_any_separator(text):
    assert parse_table(text.encode(), "t") == [["name", "points"], ["Rue, Zoé", "1,5"]]


def test_rows_keep_their_place_and_have_one_length():
    table = parse_table(b'Title, of course\n\na;b\n"x\ny";2\n', "t")
    assert table == [["Title, of course", ""], ["", ""], ["a", "b"], ["x\ny", "2"]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'a,b\n"Zoe,1\nLeo,2\n', "line 2: A quotation mark is never closed"),
        (b"%PDF-1.7\n", "not a CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a CSV"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
    ],
)
def test_what_is_not_a_table_is_refused(data, message):
    with pytest.raises(ExogenError, match=message):
        parse_table(data, "t")


def test_xlsx_skips_empty_sheets_and_shows_numbers_plainly():
    book = openpyxl.Workbook()
    book.create_sheet("Class").append([" Zoé ", 22001.0, 0.1 + 0.2, None, "007", 123456789012])
    stream = io.BytesIO()
    book.save(stream)
    assert parse_table(stream.getvalue(), "t") == [["Zoé", "22001", "0.3", "", "007", "123456789012"]]


def test_ods():
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f'<manifest:manifest xmlns:manifest="{urn}:manifest:1.0"/>')
        archive.writestr(
            "content.xml",
            f'<office:document-content xmlns:office="{urn}:office:1.0" xmlns:table="{urn}:table:1.0" '
            f'xmlns:text="{urn}:text:1.0"><office:body><office:spreadsheet><table:table table:name="A">'
            '<table:table-row><table:table-cell office:value-type="string"><text:p>Zoé</text:p>'
            '</table:table-cell><table:table-cell office:value-type="float" office:value="12"/>'
            "</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert parse_table(stream.getvalue(), "t") == [["Zoé", "12"]]


def test_csv_follows_the_language():
    rows = [["a;b", 15.5, 20.0, -2, None, "=1+1", "-1,5"]]
    assert csv_bytes(rows, "fr") == b"\xef\xbb\xbf\"a;b\";15,5;20;-2;;'=1+1;'-1,5\r\n"
    assert csv_bytes(rows, "en") == b"a;b,15.5,20,-2,,'=1+1,\"'-1,5\"\r\n"
    assert csv_bytes([["é"]], "en") == b"\xef\xbb\xbf\xc3\xa9\r\n"


@given(st.lists(st.text("aé1 ,;|\"'=+-@\t\n", max_size=8), min_size=2, max_size=2), st.sampled_from(["fr", "en"]))
def test_text_comes_back_from_our_own_csv(cells, lang):
    rows = [["id", "x", "y"], ["zoe", *cells]]
    assert parse_table(csv_bytes(rows, lang), "t")[1] == ["zoe", cells[0].strip(), cells[1].strip()]


def test_xlsx_text_stays_text():
    rows = [["name", "mark"], ["=1+1", 15.5], ["007", None], ["<r>&</r>", float("nan")]]
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes(rows, "TP 1/2"))).active
    assert (sheet.title, sheet.freeze_panes, sheet["A1"].font.bold) == ("TP 1 2", "A2", True)
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["B2"].value) == ("=1+1", "s", 15.5)
    assert (sheet["A3"].value, sheet["A4"].value.strip(), sheet["B4"].value) == ("007", "<r>&</r>", None)


@pytest.mark.parametrize(("text", "number"), [("1,5", 1.5), (" 1.5 ", 1.5), ("−2", -2), (",5", 0.5), ("0", 0)])
def test_numbers(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1_0", "1/2", "1 5", "1.234,5", "01-mai"])
def test_not_numbers(text):
    assert read_number(text) is None
