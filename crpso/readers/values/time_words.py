"""Rewrites a time in the vocabulary's languages as the parsers know it: с 8 до 12, 午後2時半, 15 menit."""

import re
from functools import cache, lru_cache

from crpso.readers.columns.vocabulary import languages
from crpso.readers.columns.words import UNSPACED

_ENGLISH = {
    "from": " from ",
    "until": " until ",
    "to": "-",
    "before": "<",
    "after": "-",
    "and": " and ",
    "hour": "h",
    "minute": "min",
    "second": "s",
    "half": "30",
    "am": " am ",
    "pm": " pm ",
    "nothing": "",
    "any": "any",
}


@lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    """`text` is in lower case and without accents."""
    meanings, pattern = _time_words()
    text = re.sub(r"(\d{4})年(\d\d?)月(\d\d?)日", r"\1-\2-\3 ", text).replace("〜", "-")
    text = " ".join(pattern.sub(lambda word: _ENGLISH[meanings[word[0]]], text).split())
    text = re.sub(r"(?<![\d ])( ?)\bh\.? (?=\d)", r"\1", text)  # the hour's word comes first in jam 8
    text = re.sub(r"(?<!\d)(?<!\d )([ap]m) (\d[\d:h]*)(?:min)?", r"\2\1", text)
    if text.endswith("<"):
        text = text[:-1] if re.search(r"[-~]", text) else f"until {text[:-1]}"
    return text.strip()


@cache
def _time_words() -> tuple[dict[str, str], re.Pattern[str]]:
    meanings = {word: meaning for language in reversed(languages()) for word, meaning in language.times.items()}
    forms = (
        re.escape(word) if re.match(f"[{UNSPACED}]", word) else rf"(?<![^\W\d]){re.escape(word)}(?![^\W\d])"
        for word in sorted(meanings, key=len, reverse=True)
    )
    return meanings, re.compile("|".join(forms))
