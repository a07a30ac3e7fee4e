"""Writes workbooks of each kind for the tests. Merged ranges are (top, left, bottom, right)."""

import io
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

ODS_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def xlsx(sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if value == "" else value for value in row])
        for top, left, bottom, right in merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _covered(merged):
    return {
        (row, column)
        for top, left, bottom, right in merged
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
        if (row, column) != (top, left)
    }


def xls(sheets, merged=()):
    book, covered = xlwt.Workbook(), _covered(merged)
    dated = xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if value not in ("", None) and (row, column) not in covered:
                    sheet.write(row, column, value, *[dated] * isinstance(value, datetime))
        for top, left, bottom, right in merged:
            sheet.merge(top, bottom, left, right)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _ods_cell(value, spans):
    if value in ("", None):
        return "<table:table-cell/>"
    if isinstance(value, datetime):
        typed = f'office:value-type="date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, str):
        typed = 'office:value-type="string"'
    else:
        typed = f'office:value-type="float" office:value="{value}"'
    lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(value).split("\n"))
    return f"<table:table-cell {typed} {spans}>{lines}</table:table-cell>"


def ods_of_xml(tables):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {ODS_NAMESPACES}><office:body><office:spreadsheet>"
            f"{tables}</office:spreadsheet></office:body></office:document-content>",
        )
    return file.getvalue()


def ods(sheets, merged=()):
    covered, xml = _covered(merged), []
    spans = {
        (top, left): f'table:number-rows-spanned="{bottom - top + 1}" '
        f'table:number-columns-spanned="{right - left + 1}"'
        for top, left, bottom, right in merged
    }
    for title, rows in sheets.items():
        xml.append(f"<table:table table:name={quoteattr(title)}>")
        for row, values in enumerate(rows):
            cells = (
                "<table:covered-table-cell/>"
                if (row, column) in covered
                else _ods_cell(value, spans.get((row, column), ""))
                for column, value in enumerate(values)
            )
            xml.append(f"<table:table-row>{''.join(cells)}</table:table-row>")
        xml.append("</table:table>")
    return ods_of_xml("".join(xml))


KINDS = {"xlsx": xlsx, "xls": xls, "ods": ods}
