"""Illustrative sheets with what people put around their records, and one marked table in each format."""

import io

import openpyxl
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from tests.readers import formats

REGISTER = """某縣文物所拓片登記表,,,,,,,,,
填報單位：某所,,,日期：2020年,,,,,,
序號,名稱,年代,尺寸（厘米）,,數量,單位,入藏,,備註
,,,縱,橫,,,時間,方式,
示例,某某墓誌,唐,50,50,1,張,1980,捐贈,
一、唐代,,,,,,,,,
1,張公墓誌,天寶三年,45,44.5,2,張,1985,徵集,無
2,李氏墓誌蓋,〃,30,/,1,張,同上,同上,
3,,,,,,,,,
小計,2種,,,,3,,,,
所長：,,保管員：張三,,,,2020年3月1日,,,
注：1.尺寸以厘米計,,,,,,,,,
2.均未定級,,,,,,,,,
"""

# In each format: the cell 看圖 links to IMAGE, and the last row and the last column are hidden.
IMAGE = "https://example.org/a.jpg"
GRID = [["題名", "圖像", "附註"], ["丁碑", "看圖", "勿外傳"], ["戊碑", "無", "殘"]]


def workbook(*merges, **sheets):
    """Each sheet is given as lines of cells between commas. The merges are on the first."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, lines in sheets.items():
        sheet = book.create_sheet(name)
        for line in lines.splitlines():
            sheet.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    for cells in merges:
        book.worksheets[0].merge_cells(cells)
    return formats.saved(book)


def marked_xlsx():
    target = io.BytesIO()
    with xlsxwriter.Workbook(target) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(GRID):
            sheet.write_row(number, 0, row)
        sheet.write_url(1, 1, IMAGE, string="看圖")
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column(2, 2, options={"hidden": True})
    return target.getvalue()


def marked_xls():
    """xlwt cannot write a link."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for number, row in enumerate(GRID):
        for column, value in enumerate(row):
            sheet.write(number, column, IMAGE if value == "看圖" else value)
    sheet.row(2).hidden = sheet.col(2).hidden = True
    return formats.saved(book)


def marked_ods():
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Sheet1")
    sheet.addElement(table.TableColumn(numbercolumnsrepeated=2))
    sheet.addElement(table.TableColumn(visibility="collapse"))
    for row in GRID:
        cells = table.TableRow(visibility="filter" if row is GRID[2] else "visible")
        for value in row:
            cell, paragraph = table.TableCell(valuetype="string"), text.P()
            paragraph.addElement(text.A(href=IMAGE, text=value) if value == "看圖" else text.Span(text=value))
            cell.addElement(paragraph)
            cells.addElement(cell)
        sheet.addElement(cells)
    book.spreadsheet.addElement(sheet)
    return formats.saved(book)


def marked_html():
    page = formats.html_table(GRID).replace("看圖", f'<a href="{IMAGE}">看圖</a>')
    page = page.replace("<table>", '<table><col span=2><col style="display:none">')
    return page.replace("<tr><td>戊", '<tr style="display: none"><td>戊')


def marked_excel_xml():
    before, _, last = formats.excel_xml(GRID).rpartition("<Row>")
    page = f'{before}<Row ss:Hidden="1">{last}'.replace("<Table>", '<Table><Column ss:Index="3" ss:Hidden="1"/>')
    return page.replace('><Data ss:Type="String">看圖', f' ss:HRef="{IMAGE}"><Data ss:Type="String">看圖')
