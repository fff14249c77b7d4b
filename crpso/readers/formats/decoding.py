"""Bytes to text, in whatever encoding the file was saved."""

import codecs
import re

from crpso.errors import InputError
from crpso.readers.formats.code_pages import WESTERN_PAGES, likely_code_page
from crpso.readers.report import Report, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WIDE_MARKS = tuple(mark for mark, name in _MARKS if name != "utf-8-sig")
_SAMPLE = 200_000
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")


def decode(content: bytes, encoding: str | None, report: Report) -> str:
    if not encoding and not content.isascii() and not content.startswith(_WIDE_MARKS):
        content = _mended(content, report)
    chosen = encoding or _marked(content) or _unmarked(content, report)
    try:
        text = content.decode(chosen)
    except UnicodeError:
        raise InputError(f"The file is not valid {chosen} text. Save it as UTF-8 (--encoding).") from None
    except (LookupError, ValueError):
        raise InputError(f"There is no encoding called {chosen}. Try utf-8, cp1252 or cp1250.") from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if control := re.search(r"[\x00-\x08]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"Line {line} holds a control character, so this is not a table or is damaged. "
            "Save the list as CSV or as an Excel workbook."
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _mended(content: bytes, report: Report) -> bytes:
    """UTF-8 into which a few bytes were pasted from an older program."""
    text = content.decode("utf-8", "surrogateescape")
    first = _STRAY_BYTE.search(text)
    sample = text[:_SAMPLE]
    if not first or len(_STRAY_BYTE.findall(sample)) * 2 > len(re.findall(r"[^\x00-\x7f]", sample)):
        return content
    line = text.count("\n", 0, first.start()) + 1
    report.note(f"The file is UTF-8 but for some characters, first in line {line}. Check the names there (--encoding).")
    return _STRAY_BYTE.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text).encode()


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS if content.startswith(mark)), None)


def _unmarked(content: bytes, report: Report) -> str:
    start = content[:2000].rstrip(b"\x00")
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        page = likely_code_page(content)
        word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", content[:_SAMPLE].decode(page, "replace"))
        example = f", which gives {quoted(word[0])}" if word else ""
        report.note(f"The file is not UTF-8. It was read as {WESTERN_PAGES.get(page, page)}{example} (--encoding).")
        return page
    return "utf-8"
