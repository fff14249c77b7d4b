"""Splits a header into words, and gives each its meaning."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from crpso.readers.columns.vocabulary import STEM, Sense, languages, unaccented

UNKNOWN = "unknown"
UNSPACED = "\u3005\u3040-\u30ff\u3400-\u9fff"  # scripts that put no space between words

_LONGEST_HEADER = 120
_LONGEST_PHRASE = 4
_SHORT_PARTS = {"x", "y", "id", "no", "nr", "tw", "to", "kg", "km", "ab"}
_HEADS_OF_COMPOUNDS = {"weight", "quantity", "volume", "id", "name", "duration", "time", "window", "cost", "address"}
_HEADS_OF_COMPOUNDS |= {"other", "label", "value", "status", "capacity"}
_LIKELIER = {"name", "from"}  # nombre and van, alone
_TOKEN = re.compile(rf"(?<![a-z\d])(?:m3|м3|ft3|co2|3pl|2nd|1st)(?![a-z\d])|[{UNSPACED}]+|[^\W\d_{UNSPACED}]+|\d+")
_SIGNS = (
    (r"^#$|(?<=\w) ?#|(?<![^\W_])[Nn]\.?[°º]|№", " nr "),
    (r"(?i)km ?/ ?h\b", " kmh "),
    (r"[€$£¥₽₺]", " eur "),
    (r"%", " percent "),
    (r"/(?= ?[^\W_])", " per "),
    (r"[经經経][纬緯]度", "经度纬度"),
    (r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{3})|(?<=[а-я]{2})(?=[А-Я])", " "),
)


class Term(NamedTuple):
    """`language` is empty for a word that is unknown."""

    word: str
    meaning: str
    unit: str = ""
    language: str = ""


@lru_cache(maxsize=4096)
def terms_of(header: str) -> tuple[Term, ...]:
    """A word that languages share is taken in the one that knows most of the header: do is Polish in Godzina do."""
    text = header[:_LONGEST_HEADER]
    for sign, word in _SIGNS:
        text = re.sub(sign, word, text)
    words = [part for token in _with_phrases(_TOKEN.findall(unaccented(text))) for part in _parts(token)]
    senses = [_senses(word) for word in words]
    known = Counter(language for found in senses for language in found)
    terms = []
    for word, found in zip(words, senses, strict=True):
        if not found:
            terms.append(Term(word, UNKNOWN))
            continue
        language = max(found, key=lambda at: (known[at], found[at].meaning in _LIKELIER, found[at] != Sense("filler")))
        terms.append(Term(word, *found[language], languages()[language].name))
    return tuple(terms)


def words_of(header: str) -> tuple[str, ...]:
    """SHOP_WINDOW_FROM, shopWindowFrom and Lieferfensterbeginn each give three words."""
    return tuple(term.word for term in terms_of(header))


def meanings_of(header: str) -> list[str]:
    return [term.meaning for term in terms_of(header)]


@cache
def _lexicon() -> Mapping[str, Mapping[int, Sense]]:
    """Each word's sense in each language that has it, by the language's place."""
    lexicon: dict[str, dict[int, Sense]] = {}
    for place, language in enumerate(languages()):
        for word, sense in language.headers.items():
            lexicon.setdefault(word, {})[place] = sense
    return lexicon


def _senses(word: str) -> Mapping[int, Sense]:
    lexicon = _lexicon()
    forms = (word, *(word[:end] + STEM for end in range(min(len(word), 20), 2, -1)))
    return next((lexicon[form] for form in forms if form in lexicon), {})


def _with_phrases(tokens: list[str]) -> Iterator[str]:
    at = 0
    while at < len(tokens):
        lengths = range(min(_LONGEST_PHRASE, len(tokens) - at), 1, -1)
        length = next((length for length in lengths if " ".join(tokens[at : at + length]) in _lexicon()), 1)
        yield " ".join(tokens[at : at + length])
        at += length


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[str, ...]:
    if word in _lexicon() or word.isdigit() or len(word) > 40:
        return (word,)
    if re.match(f"[{UNSPACED}]", word):
        return _segmented(word)
    if singular := next((word[:-cut] for cut in (1, 2) if _is_plural(word, cut)), None):
        return (singular,)
    if known := next(filter(None, (_known_parts(word, place) for place in range(len(languages())))), None):
        return known
    if _senses(word):
        return (word,)
    # The last part of a compound says what it is: Brotgewicht is a weight.
    for cut in range(3, len(word) - 3):
        senses = _lexicon().get(word[cut:], {}) if len(word) - cut > 4 or word[cut:] in ("zeit", "tijd") else {}
        if any(sense.meaning in _HEADS_OF_COMPOUNDS for sense in senses.values()):
            return word[:cut], word[cut:]
    return (word,)


def _is_plural(word: str, cut: int) -> bool:
    return word[-cut:] in ("s", "es", "en") and len(word) - cut >= 4 and word[:-cut] in _lexicon()


@lru_cache(maxsize=16384)
def _known_parts(word: str, language: int) -> tuple[str, ...]:
    """The parts of a compound are in one language, or in English."""

    def is_part(part: str) -> bool:
        places = _lexicon().get(part, ())
        long_enough = len(part) > 2 or part in _SHORT_PARTS
        return long_enough and any(place == language or languages()[place].name == "English" for place in places)

    if is_part(word):
        return (word,)
    for cut in range(len(word) - 1, 0, -1):
        first, rest = word[:cut], word[cut:]
        if is_part(first):
            linked = rest[1:] if cut > 4 and rest[0] in "sn" else ""  # Auftrag-s-nummer
            if others := _known_parts(rest, language) or (_known_parts(linked, language) if linked else ()):
                return (first, *others)
    return ()


def _segmented(run: str) -> tuple[str, ...]:
    """The split with the fewest unknown characters, and then the fewest words."""
    best: list[tuple[int, int, tuple[str, ...]]] = [(0, 0, ())]
    for end in range(1, len(run) + 1):
        splits = []
        for start in range(end):
            unknown, count, words = best[start]
            word = run[start:end]
            splits.append((unknown + len(word) * (word not in _lexicon()), count + 1, (*words, word)))
        best.append(min(splits))
    return best[-1][2]
