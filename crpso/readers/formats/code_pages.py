"""Which older code page a file is in. A few names are too little for a detector, so our own languages come first."""

import re
from collections.abc import Iterator
from contextlib import suppress

from crpso.readers.columns.vocabulary import languages
from crpso.readers.columns.words import UNKNOWN, terms_of

WESTERN_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}

_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøœùúûüßÀÁÂÃÄÅÇÈÉÊÍÎÑÓÔÕÖØÚÜ"
_SIGNS = "°ºª€£’‘“”«»–—´\xa0"
_ODD_IN_A_WORD = re.compile(r"[a-z][À-Þ]|[^\W\d_][“”«»‘£€][^\W\d_]|[À-ÿ]{4}|\b[’´]\B|[Ã][^\x00-\x7fÇ]")
_ODD_IN_CYRILLIC = re.compile(
    r"[а-я][А-Я]|[A-Za-z][А-я]|[А-я][A-Za-z]|\b[ьъыЬЪЫ]|[^\WаеёиоуыэюяАЕЁИОУЫЭЮЯ\x00-\x7f]{5}"
)
# Each of these standards put its everyday characters first: the narrowest codec, and their range of first bytes.
_EVERYDAY = {
    "gb18030": ("gb2312", range(0xB0, 0xD8)),
    "cp950": ("big5", range(0xA4, 0xC7)),
    "cp932": ("shift_jis", [0x82, 0x83, *range(0x88, 0x99)]),
    "euc_jp": ("euc_jp", [0xA4, 0xA5, *range(0xB0, 0xD0)]),
}
_RARE = ("koi8_r", "cp866", "euc_jp")
_DETECTED = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp932", "gb18030", "big5", "cp949"]
_SAMPLE = 20_000
_PLAUSIBLE = 0.2


def likely_code_page(content: bytes) -> str:
    """The one that gives the most words that we know in the first lines, and then the fewest odd characters."""
    readings = list(_readings(content))
    known, doubt, page = min(readings, key=lambda reading: reading[:2], default=(0, 1.0, "cp1252"))
    # Hangul fills only the first half of the range of everyday Chinese, so Chinese soon strays beyond it.
    hangul = re.findall(r"[^\x00-\x7f]", content.decode("euc_kr", "replace")[:_SAMPLE])
    if not known and len(hangul) >= 10 and all("가" <= letter <= "힣" for letter in hangul):
        return "cp949"
    # Our own pages cannot tell Greek from Russian. The detector can, given enough of it.
    is_ample = len(re.findall(rb"[\x80-\xff]{3}", content[:_SAMPLE])) >= 10
    if known or (doubt <= _PLAUSIBLE and not is_ample):
        return page
    from charset_normalizer import from_bytes

    match = from_bytes(content, cp_isolation=_DETECTED).best()
    is_ours = match is None or any(match.encoding == other for *_, other in readings) or match.encoding == "big5"
    return page if match is None or (doubt <= _PLAUSIBLE and (is_ours or not match.coherence)) else match.encoding


def _readings(content: bytes) -> Iterator[tuple[int, float, str]]:
    pages = {"cp1252": _WESTERN}
    for language in languages():
        pages |= {page: language.letters + language.letters.upper() for page in language.encodings if page not in pages}
    for page, letters in (pages | dict.fromkeys(WESTERN_PAGES, _WESTERN)).items():
        with suppress(UnicodeDecodeError, LookupError):
            text = content.decode(page)
            doubt = _doubt(text, page, letters) + 0.05 * (page in _RARE)
            yield -_known_letters(text) * (doubt < 0.5), doubt, page


def _known_letters(text: str) -> int:
    cells = re.split(r"[,;\t|\n]", text[:600])[:40]
    words = (word for cell in cells for word in re.findall(r"\w+", cell) if not word.isascii())
    terms = (terms[0] for terms in map(terms_of, words) if terms and UNKNOWN not in (term.meaning for term in terms))
    # One character alone is too easily a word by chance.
    return sum(len(term.word) for term in terms if len(term.word) > 1 + 2 * term.word.isascii())


def _doubt(text: str, page: str, letters: str) -> float:
    """The share of the characters beyond ASCII that a name in the page's language would not have."""
    sample = " ".join(re.findall(r"[^\s,;]{0,30}[^\x00-\x7f][^\s,;]{0,30}", text[: 10 * _SAMPLE]))[:_SAMPLE]
    found = re.findall(r"[^\x00-\x7f]", sample)
    if page in _EVERYDAY:
        codec, firsts = _EVERYDAY[page]
        codes = (letter.encode(codec, "ignore") for letter in found if letter not in "、。・ー（），：\u3000")
        odd = sum(len(code) != 2 or code[0] not in firsts for code in codes)
        # An accent in a Western word swallows the letter after it, and leaves one character among Latin ones.
        odd += len(re.findall(r"[a-z][^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f][a-z]", sample))
    else:
        odd = sum(letter not in letters and letter not in _SIGNS for letter in found)
        odd += len((_ODD_IN_CYRILLIC if "я" in letters else _ODD_IN_A_WORD).findall(sample))
    return min(1.0, odd / max(1, len(found)))
