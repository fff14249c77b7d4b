"""Numbers as people write them: 12.5, 12,5, 1 250, 1.250,5 and 12 kg."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from crpso.readers.formats.cells import LONGEST_VALUE, Exact

LARGEST = 1e15  # beyond it, sums and squares lose all meaning

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_SIMPLE_DECIMAL = re.compile(r"-?\d{1,9}[.,]\d{1,20}", re.ASCII)
_SPACED = re.compile(r"[-+]?\d{1,3}([ \xa0\u202f\u2009'’]\d{3})+([.,]\d+)?")
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d_]{1,12}[23]?)\.?")
_CURRENCY = re.compile(r"^(?:R?[$€£¥₽₺]|[A-Z]{3} |Rp\.?)|(?:[$€£¥₽₺元円]|[A-Z]{3}|zł|руб\.?|TL)$")
_SIGNS = str.maketrans("−–‐‑０１２３４５６７８９．", "----0123456789.")


def parse_number(text: str, decimal: str = ".") -> float | None:
    """None if it is no number. `decimal` settles only what could be read both ways, such as 1,250."""
    if len(text) > LONGEST_VALUE:
        return None
    if text.isascii() and text.isdigit():
        return float(text)
    if not isinstance(text, Exact):
        text = plain_signs(text).removeprefix("'")
        if _SPACED.fullmatch(text):
            text = re.sub(r"[^-\d.,]", "", text).replace(",", ".")
        elif "," in text or "." in text:
            mark = decimal if is_ambiguous(text) else _own_mark(text)
            if _GROUPED[mark].fullmatch(text):
                text = text.replace("," if mark == "." else ".", "")
            text = text.replace(mark, ".")
    return number if _PLAIN.fullmatch(text) and math.isfinite(number := float(text)) else None


def parse_decimal(text: str) -> float | None:
    """For values that never reach a thousand, such as degrees: a point or a comma is the decimal mark."""
    if _SIMPLE_DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    return None if text.count(".") + text.count(",") > 1 else parse_number(text, "," if "," in text else ".")


def is_ambiguous(text: str) -> bool:
    return not isinstance(text, Exact) and bool(_EITHER.fullmatch(text))


def decimal_mark(texts: Iterable[str]) -> str | None:
    """The mark that most of the texts prove, if any does."""
    proofs = Counter(
        _own_mark(text)
        for text in texts
        if ("," in text or "." in text)
        and not isinstance(text, Exact)
        and not is_ambiguous(text)
        and parse_number(text) is not None
    )
    return proofs.most_common(1)[0][0] if proofs else None


def split_unit(text: str) -> tuple[str, str]:
    """12 kg gives 12 and kg."""
    if isinstance(text, Exact) or len(text) > LONGEST_VALUE or text.isdigit():
        return text, ""
    match = _WITH_UNIT.fullmatch(text.replace("³", "3"))
    if not match or parse_number(text) is not None:
        return text, ""
    return match[1], match[2].lower()


def without_currency(text: str) -> str:
    """€ 0.45 and 0,45 EUR give the number alone."""
    if isinstance(text, Exact) or len(text) > LONGEST_VALUE:
        return text
    return _CURRENCY.sub("", text).strip() or text


def plain_signs(text: str) -> str:
    return text if text.isascii() else text.translate(_SIGNS)


def _own_mark(text: str) -> str:
    last = "," if text.rfind(",") > text.rfind(".") else "."
    return last if text.count(last) == 1 else ",."[last == ","]
