"""Cells that hold a word: yes or no, a status, a priority, a list of skills."""

import re
from functools import cache, lru_cache
from unicodedata import normalize

from crpso.readers.columns.vocabulary import STEM, cell_words, unaccented
from crpso.readers.columns.words import UNSPACED, terms_of
from crpso.readers.formats.cells import LONGEST_VALUE
from crpso.readers.values.numbers import parse_number

LEVELS = {"urgent": 2.0, "high": 1.0, "normal": 0.0, "low": -1.0}

_SKILL_SEPARATOR = re.compile(r"[,;|/+&\n、，；]")


def parse_flag(cell: str) -> bool | None:
    word = unaccented(cell[:20])
    return True if word in cell_words("yes") else False if word in cell_words("no") else None


@lru_cache(maxsize=4096)
def is_left_out(status: str) -> bool | None:
    """Whether a status takes an order or a vehicle out of the day. None where its words do not tell."""
    text = _plain(status)
    if is_whole(status, "pending") or is_whole(status, "available"):
        return False
    if is_whole(status, "finished") or is_whole(status, "withdrawn"):
        return True
    if _pattern("not").search(text):
        rest = _pattern("not").sub("", text).strip()
        return True if is_whole(rest, "available") else False if is_whole(rest, "finished") else None
    # Cancelled by the customer is cancelled, but to be delivered is not delivered.
    if _pattern("withdrawn").search(text):
        return True
    return True if is_whole(" ".join(t.word for t in terms_of(status) if t.meaning != "order"), "finished") else None


@lru_cache(maxsize=4096)
def parse_level(cell: str) -> str | None:
    """One of `LEVELS`, from High, 1 - High or High priority."""
    unnumbered = re.sub(r"^[Pp]?\d\b", "", cell)
    bare = " ".join(term.word for term in terms_of(unnumbered) if term.meaning != "priority")
    return next((level for text in (unnumbered, bare) for level in LEVELS if is_whole(text, level)), None)


def parse_rank(cell: str) -> float | None:
    """A priority as a number: 2, P2, or B."""
    if len(cell) == 1 and cell.upper() in "ABCDE":
        return "ABCDE".index(cell.upper()) + 1.0
    return parse_number(re.sub(r"(?i)^p(?:rio)? ?(?=\d)", "", cell))


def parse_skills(cell: str) -> frozenset[str]:
    parts = (
        " ".join(part.strip(" []()'\"").casefold().split()) for part in _SKILL_SEPARATOR.split(normalize("NFKC", cell))
    )
    return frozenset(part for part in parts if part and (part.isdigit() or parse_flag(part) is not False))


def is_whole(cell: str, meaning: str) -> bool:
    """Whether the cell says that and nothing else."""
    return bool(_pattern(meaning).fullmatch(_plain(cell)))


def _plain(cell: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+", unaccented(cell[:LONGEST_VALUE])))


@cache
def _pattern(meaning: str) -> re.Pattern[str]:
    def form(word: str) -> str:
        if re.match(f"[{UNSPACED}]", word):
            return re.escape(word)
        return rf"\b{re.escape(word.removesuffix(STEM))}" + (r"\w*" if word.endswith(STEM) else r"\b")

    return re.compile("|".join(map(form, sorted(cell_words(meaning), key=lambda word: (-len(word), word)))))
