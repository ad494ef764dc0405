"""The text of a file, whatever saved it."""

import codecs
import re
from collections import Counter

from django.utils.translation import gettext_lazy as _

from depot.scenario.issues import Issue, ScenarioError, refusal
from depot.scenario.words import worded

__all__ = ["SAMPLE_BYTES", "decode_text", "detect_encoding", "encoding_warnings"]

SAMPLE_BYTES = 1 << 20
BINARY_SHARE = 0.02  # of control characters; a fixed-width export may leave a few in text
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# General detectors need a paragraph; a table may hold two Russian letters. So the code pages that depots
# meet are scored here. Each starts with this handicap.
_CODE_PAGES = {"cp1251": 0.0, "cp866": -0.5, "cp1252": -2.0, "koi8-r": -6.0, "mac-cyrillic": -6.0}
_USUAL_CODE_PAGES = ("cp1251", "cp866")
_CHARACTER_SCORES = {
    **dict.fromkeys("оеаинтсрвл", 2.0),
    **dict.fromkeys("кмдпуяыьгзбч", 1.5),
    **dict.fromkeys("йхжшюцщэфъё№«»–—‰°·\xa0", 1.0),
    **dict.fromkeys("іїєў“”’àáâãäåçèéêëíîïñóôõöøùúûüßœæ", 0.5),
}
_UNLIKELY = -4.0
# A capital inside a word, Cyrillic beside a small Latin letter, or a word of accented letters alone.
_ODD_PAIRS = re.compile("[а-я][А-Я]|[a-z][А-я№]|[А-я№][a-z]|[À-ÿ]{2}|(?<![A-Za-z])[À-ÿ](?![A-Za-z])")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_UTF8_LETTER = re.compile(rb"[\xc3\xd0\xd1][\x80-\xbf]")


def _plausibility(data: bytes, code_page: str) -> float:
    first = re.search(rb"[\x80-\xff]", data)
    start = max(0, first.start() - 1) if first else 0
    text = data[start : start + 65536].decode(code_page, "replace")
    counts = Counter(letter for letter in text.lower() if not letter.isascii())
    score = sum(_CHARACTER_SCORES.get(letter, _UNLIKELY) * count for letter, count in counts.items())
    return _CODE_PAGES[code_page] + score + _UNLIKELY * len(_ODD_PAIRS.findall(text))


def _is_utf8(data: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data, final=len(data) != SAMPLE_BYTES)
    except UnicodeDecodeError:
        # UTF-8 with a damaged byte is still UTF-8, and its damage is to be named.
        rest, letters = _UTF8_LETTER.subn(b"", data[:SAMPLE_BYTES])
        return letters >= max(2, 2 * rest.decode("utf-8", "replace").count("\ufffd"))
    return True


def detect_encoding(data: bytes) -> str:
    """`data` is a whole file, or its first `SAMPLE_BYTES`."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = (sum(byte in (0, 4) for byte in head[start::2]) for start in (0, 1))  # Latin or Cyrillic
    if max(even, odd) > len(head) * 0.4:
        return "utf-16-le" if odd > even else "utf-16-be"
    if _is_utf8(data):
        return "utf-8"
    return max(_CODE_PAGES, key=lambda code_page: _plausibility(data, code_page))


def encoding_warnings(name: str, data: bytes, encoding: str) -> tuple[Issue, ...]:
    """Where the code page is an unusual one, or fits badly."""
    if encoding not in _CODE_PAGES or (encoding in _USUAL_CODE_PAGES and _plausibility(data, encoding) > 0):
        return ()
    message = _("The file was read as {encoding}. If its letters are wrong, save it as UTF-8.")
    return (Issue(name, message=worded(message, encoding=encoding)),)


def decode_text(name: str, data: bytes) -> tuple[str, tuple[Issue, ...]]:
    encoding = detect_encoding(data)
    head = data[:4096].decode(encoding, "replace").rstrip("\0")
    if len(_CONTROL.findall(head)) > max(4, len(head) * BINARY_SHARE) or head.startswith("%PDF"):
        raise refusal(name, _("This is not a table. Give a workbook (.xlsx, .xls, .ods) or CSV files."))
    try:
        text = data.decode(encoding).rstrip("\0\x1a")
    except UnicodeDecodeError as error:
        row = data[: error.start].count(b"\n") + 1
        message = _("The text is damaged here, or mixes encodings. Save the file again as UTF-8.")
        raise ScenarioError([Issue(name, row, message=message)]) from None
    return text, encoding_warnings(name, data, encoding)
