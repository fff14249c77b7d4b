"""Addresses and names as words, in a form that ignores case, accents, spacing and the usual abbreviations."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

LONGEST_NAME = 9  # words
LONGEST_ADDRESS = 300  # characters

_LISTS = tomllib.loads(Path(__file__).with_name("abbreviations.toml").read_text(encoding="utf-8"))
_SHORT = {word: short for short, words in _LISTS["words"].items() for word in words}
_DROPPED, _NUMBER_MARKS, _UNITS = (frozenset(_LISTS[name]) for name in ("dropped", "number_marks", "units"))
# Chinese, Japanese and Korean signs are kept, one to a word: in Latin letters, different names would become one.
_SIGNS = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3"
_WORD = re.compile(rf"\d+(?:[-/]\d+)*|[a-z]+|[{_SIGNS}]")
_ACCENTED = re.compile(rf"[^\x00-\x7f{_SIGNS}]+")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})


class Address(NamedTuple):
    """`parts` says, for each word, how many commas or line breaks come before it."""

    words: tuple[str, ...]
    parts: tuple[int, ...]

    def spans(self) -> Iterator[tuple[int, int]]:
        """Every run of words within one part that could be a name."""
        for start in range(len(self.words)):
            for end in range(start + 1, min(len(self.words), start + LONGEST_NAME) + 1):
                if self.parts[end - 1] == self.parts[start]:
                    yield start, end


def words_of(text: str) -> list[str]:
    plain = _ACCENTED.sub(lambda found: anyascii(found[0]), unicodedata.normalize("NFKC", text)).lower()
    plain = re.sub(r"(?<=\d) *([-/]) *(?=\d)", r"\1", plain.replace("'", ""))
    return [word for word in _WORD.findall(plain) if word not in _DROPPED]


def address_of(text: str) -> Address:
    """Without flats and floors, which do not move a delivery."""
    parts = re.split(r"[,;\n()，、]", re.sub(r"(?<=\S) +#\s*\w+$", "", text[:LONGEST_ADDRESS]))
    found = [(word, at) for at, part in enumerate(parts) for word in _without_units(words_of(part))]
    return Address(tuple(word for word, _ in found), tuple(at for _, at in found))


def joined(words: Sequence[str]) -> str:
    """Spaces do not count, except between two numbers."""
    pairs = pairwise(["", *words])
    return "".join(" " * (before[-1:].isdigit() and word[0].isdigit()) + word for before, word in pairs)


def key_of(text: str) -> str:
    return joined(words_of(text))


def typed_keys(words: Sequence[str]) -> set[str]:
    """What these typed words may stand for."""
    return {joined(words), joined([_SHORT.get(word, word) for word in words])}


@lru_cache(maxsize=50_000)
def name_keys(name: str) -> frozenset[str]:
    """Every key under which a name on the map is found."""
    keys: set[str] = set()
    for words in filter(None, (words_of(spelling) for spelling in {name, name.lower().translate(_SPELT_OUT)})):
        keys |= typed_keys(words)
        for ending, shorts in _LISTS["endings"].items():
            for short in shorts if words[-1].endswith(ending) else ():
                keys |= typed_keys([*words[:-1], words[-1].removesuffix(ending) + short])
    return frozenset(keys)


def is_number(word: str) -> bool:
    return word[0].isdigit()


def _without_units(words: list[str]) -> list[str]:
    if 1 < len(words) <= 3 and is_number(words[0]) and words[-1] in _UNITS and len(words[-2]) <= 2:
        return []  # 3rd floor
    kept: list[str] = []
    at = 0
    while at < len(words):
        word, following = words[at], words[at + 1] if at + 1 < len(words) else " "
        after_number = bool(kept) and is_number(kept[-1])
        is_last_letter = following.isalpha() and len(following) == 1 and at + 2 == len(words)
        if word in _UNITS and (not kept or any(map(is_number, kept))) and (is_number(following) or is_last_letter):
            at += 3 if at + 3 == len(words) and len(words[-1]) == 1 and words[-1].isalpha() else 2
            continue
        if not (word in _NUMBER_MARKS and is_number(following) and not after_number):
            kept.append(word)
        at += 1
    return kept
