"""Each format read back by a library other than the code that wrote it."""

import csv
import io
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import docx
import openpyxl
import pypdf


def spaced(words):
    return " ".join(words.split())


def pdf_pages(content):
    return [spaced(page.extract_text()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]


def word_text(content):
    document = docx.Document(io.BytesIO(content))
    return spaced(" ".join(paragraph.text for paragraph in document.element.xpath("//w:p")))


def cells(content):
    return [cell for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for cell in row]


def members(content, suffix=""):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(suffix)}


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def svg_labels(content):
    labels = ElementTree.fromstring(content).findall(".//{*}text")
    return [spaced(" ".join(label.itertext())) for label in labels]


class _Visible(HTMLParser):
    def __init__(self):
        super().__init__()
        self.words = []

    def handle_data(self, data):
        if not self.cdata_elem:
            self.words.append(data)


def html_text(content):
    parser = _Visible()
    parser.feed(content.decode())
    return spaced(" ".join(parser.words))


TEXT = {
    ".pdf": lambda content: " ".join(pdf_pages(content)),
    ".docx": word_text,
    ".html": html_text,
    ".xlsx": lambda content: " ".join(str(cell.value) for cell in cells(content)),
    ".zip": lambda content: " ".join(
        cell for table in members(content, ".csv").values() for row in csv_rows(table) for cell in row
    ),
}
