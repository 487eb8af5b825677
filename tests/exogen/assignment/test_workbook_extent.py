import io
import zipfile

import pytest
import python_calamine
import xlsxwriter

from exogen.assignment.tables import parse_table
from exogen.errors import ExogenError


def xlsx(far_cell):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, "Zoé")
        sheet.write(1_000_000, 16_000, far_cell, book.add_format({"bold": True}))
    return stream.getvalue()


def ods(far_cell):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    content = (
        '<office:document-content><office:body><office:spreadsheet><table:table table:name="A">'
        f"<table:table-row>{cell.format('Zoé')}</table:table-row>"
        '<table:table-row table:number-rows-repeated="1000000">'
        f'<table:table-cell table:number-columns-repeated="16000"/>{cell.format(far_cell) if far_cell else ""}'
        "</table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", content)
    return stream.getvalue()


@pytest.mark.parametrize("workbook", [xlsx, ods])
def test_a_sparse_workbook_is_refused_before_it_is_read(workbook, monkeypatch):
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)
    with pytest.raises(ExogenError, match="far from the rest"):
        parse_table(workbook("x"), "class")


@pytest.mark.parametrize("workbook", [xlsx, ods])
def test_empty_cells_far_away_do_not_count(workbook):
    assert parse_table(workbook(""), "class") == [["Zoé"]]
