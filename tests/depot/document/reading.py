"""Opens what the renderers wrote."""

import io

import openpyxl
from pypdf import PdfReader


def open_workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def pdf_pages(content):
    return PdfReader(io.BytesIO(content)).pages


def page_text(page):
    return " ".join(page.extract_text().split())


def size_mm(page):
    return round(page.mediabox.width / 72 * 25.4), round(page.mediabox.height / 72 * 25.4)
