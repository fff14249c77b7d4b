"""Splits a header into words, and gives each its meaning."""

import re
import unicodedata
from functools import lru_cache

from crpso.readers.columns.vocabulary import MEANINGS

UNKNOWN = "unknown"
_LONGEST_HEADER = 120
_SHORT_PARTS = {"x", "y", "id", "no", "nr", "tw", "to", "kg", "ab"}
_STEMS = sorted((word for word in MEANINGS if len(word) >= 5 or word == "zeit"), key=len, reverse=True)
_HEADS_OF_COMPOUNDS = {"weight", "quantity", "volume", "id", "name", "duration", "time", "window", "other", "cost"}


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    ).casefold()


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[str, ...]:
    """SHOP_WINDOW_FROM, shopWindowFrom and Lieferfensterbeginn each give three words."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{3})", " ", header[:_LONGEST_HEADER])
    text = unaccented(re.sub(r"^#$|(?<=\w) ?#|(?<![^\W_])[Nn]\.?[°º]", " no ", text))
    text = re.sub(r"plus[ _]tot|(mas|mais)[ _]tarde", lambda said: "latest" if said[1] else "earliest", text)
    text = re.sub(r"not[ _](before|after)", lambda said: "latest" if said[1] == "after" else "earliest", text)
    found = re.findall(r"(?<![a-z\d])(?:m3|ft3|3pl|2nd|1st)(?![a-z\d])|[^\W\d_]+|\d+", text)
    return tuple(part for word in found for part in _parts(word))


def meanings_of(header: str) -> list[str]:
    return [MEANINGS.get(word, UNKNOWN) for word in words_of(header)]


def _parts(word: str) -> tuple[str, ...]:
    if word in MEANINGS or word.isdigit() or len(word) > 40:
        return (word,)
    if singular := next((word[:-cut] for cut in (1, 2) if _is_plural(word, cut)), None):
        return (singular,)
    if known := _known_parts(word):
        return known
    # The last part of a compound says what it is: Palettengewicht is a weight.
    head = next((stem for stem in _STEMS if word.endswith(stem) and len(word) - len(stem) >= 3), "")
    return (word.removesuffix(head), head) if MEANINGS.get(head) in _HEADS_OF_COMPOUNDS else (word,)


def _is_plural(word: str, cut: int) -> bool:
    return word[-cut:] in ("s", "es", "en") and len(word) - cut >= 4 and word[:-cut] in MEANINGS


@lru_cache(maxsize=4096)
def _known_parts(word: str) -> tuple[str, ...]:
    if word in MEANINGS and (len(word) > 2 or word in _SHORT_PARTS):
        return (word,)
    for cut in range(len(word) - 1, 0, -1):
        first, rest = word[:cut], word[cut:]
        if first in MEANINGS and (cut > 2 or first in _SHORT_PARTS):
            linked = rest[1:] if cut > 4 and rest[0] in "sn" else ""  # Auftrag-s-nummer
            if others := _known_parts(rest) or (_known_parts(linked) if linked else ()):
                return (first, *others)
    return ()
