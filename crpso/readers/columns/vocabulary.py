"""The words of headers and cells: one file in languages/ for each language, and any that CRPSO_VOCABULARY names."""

import os
import tomllib
import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.readers.values.measures import UNITS

VARIABLE = "CRPSO_VOCABULARY"
STEM = "*"  # at a word's end, stands for any ending

_FOLDER = files("crpso.readers.columns").joinpath("languages")
_FIRST = ("en", "fr", "de", "es", "pt")  # where languages disagree and nothing else tells, the earlier one wins
_WITHOUT_STROKES = str.maketrans("łıøđ", "liod")
_TIME_WORDS = (
    "from", "until", "to", "before", "after", "and", "hour", "minute", "second", "half", "am", "pm", "nothing", "any",
)  # fmt: skip
_MEANING_OF_UNIT = {"weight": "mass unit", "volume": "volume unit", "length": "length unit"}


class Sense(NamedTuple):
    meaning: str
    unit: str = ""


class Language(NamedTuple):
    """Words are without accents, and the words of a phrase are parted by single spaces."""

    name: str
    headers: Mapping[str, Sense]
    cells: Mapping[str, frozenset[str]]
    times: Mapping[str, str]
    encodings: tuple[str, ...]
    letters: str


def unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    letters = (letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return "".join(letters).casefold().translate(_WITHOUT_STROKES)


@cache
def languages() -> tuple[Language, ...]:
    """The user's own come first."""
    stems = sorted(file.name.removesuffix(".toml") for file in _FOLDER.iterdir() if file.name.endswith(".toml"))
    return tuple(map(_language, [*own_vocabularies(), *map(_built_in, dict.fromkeys([*_FIRST, *stems]))]))


@cache
def cell_words(meaning: str) -> frozenset[str]:
    """The words of every language for one thing that a cell may say, such as yes."""
    return frozenset(word for language in languages() for word in language.cells.get(meaning, ()))


def _language(data: dict[str, Any]) -> Language:
    headers = {word: Sense(meaning) for meaning, text in data.get("headers", {}).items() for word in _words(text)}
    for unit, text in data.get("units", {}).items():
        meaning = _MEANING_OF_UNIT.get(UNITS[unit].measure, "pieces")
        # One letter is a unit only where one is looked for: in start_t it is not a tonne.
        headers |= {
            word: Sense("filler" if len(word) == 1 and word.isascii() else meaning, unit) for word in _words(text)
        }
    return Language(
        name=data.get("name", ""),
        headers=headers,
        cells={meaning: frozenset(_words(text)) for meaning, text in data.get("cells", {}).items()},
        times={word: meaning for meaning, text in data.get("times", {}).items() for word in _words(text)},
        encodings=tuple(data.get("encodings", ())),
        letters=data.get("letters", ""),
    )


def _words(text: str) -> list[str]:
    return [word.replace("_", " ") for word in unaccented(text).split()]


def _built_in(stem: str) -> dict[str, Any]:
    return tomllib.loads(_FOLDER.joinpath(f"{stem}.toml").read_text(encoding="utf-8"))


def own_vocabularies() -> list[dict[str, Any]]:
    """The user's files, checked against the meanings that English has."""
    if not (setting := os.environ.get(VARIABLE)):
        return []
    english, found = _built_in("en"), []
    known = {"headers": english["headers"], "cells": english["cells"], "units": UNITS, "times": _TIME_WORDS}
    for path in sorted(Path(setting).glob("*.toml")) if Path(setting).is_dir() else [Path(setting)]:
        try:
            data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError) as error:
            raise InputError(
                f"The vocabulary {path} cannot be read: {error}. Correct it, or unset {VARIABLE}."
            ) from None
        for table, entries in data.items():
            if table in ("name", "encodings", "letters"):
                continue
            if table not in known or not isinstance(entries, dict):
                raise InputError(f"The vocabulary {path} has {table}. Put words under one of: [{'], ['.join(known)}].")
            for meaning, words in entries.items():
                if meaning not in known[table] or not isinstance(words, str):
                    raise InputError(
                        f"In the vocabulary {path}, [{table}] cannot have this {meaning}. "
                        f"Give words in one text, for one of: {', '.join(known[table])}."
                    )
        found.append(data)
    return found
