"""A matrix written with one row for each leg: from, to, and its distance or duration, or both."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from crpso.errors import InputError
from crpso.readers.columns.words import unaccented
from crpso.readers.formats.cells import Row
from crpso.readers.report import listed, quoted
from crpso.readers.values.numbers import parse_number

MOST_LEGS = 2_300_000  # 1,500 places
# These words are model-made, and written without accents.
MEASURE_WORDS = {
    "distance": re.compile(
        r"dist|entfernung|strecke|afstand|odleg|dystans|mesafe|jarak|расст|距|length|kilomet|met(er|re)s|miles"
        r"|(?<![a-z])(km|mi|m)(?![a-z])"
    ),
    "duration": re.compile(
        r"dur|time|dauer|zeit|temp|tiempo|tijd|duur|czas|sure|waktu|врем|时间|時間|minut|second|hours"
        r"|(?<![a-z])(min|mins|sec|s|h)(?![a-z])"
    ),
}
_FROM = re.compile(
    r"^(from|orig|source|src|start|input|von|depart|desde|partenza|skad|nereden|asal|dari|откуда|起|出発|出发)"
    r"|^(de|da|van|od|z|из|от|i)(?![^\W\d])"
)
_TO = re.compile(
    r"^(dest|dst|target|nach|ziel|arriv|hasta|naar|dokad|nereye|tujuan|куда|终|終|到|目的)"
    r"|^(to|end|vers|a|para|do|ke|до|в|j)(?![^\W\d])|^to(id|node|stop|name|loc)"
)
_NO_MEASURE = re.compile(r"(?<![a-z])(id|lat|lon|lng|x|y|rank|name)(?![a-z])|itude")
_WIDEST = 30


@dataclass(frozen=True)
class LegList:
    """`origin` and `destination` are columns, counted from 0. Without a header, `headers` is empty."""

    headers: list[str]
    rows: Sequence[Row]
    origin: int
    destination: int

    def column_for(self, what: str) -> int | None:
        """By its header. Where none says, the distance is the first column of numbers, and the duration the second."""
        width = max(len(self.headers), *(len(row.cells) for row in self.rows[:50]))
        words = {at: _plain(self.headers[at]) if at < len(self.headers) else "" for at in range(width)}
        numeric = [
            at
            for at, header in words.items()
            if at not in (self.origin, self.destination)
            and not _NO_MEASURE.search(header)
            and (header or at > min(self.origin, self.destination))
            and any(re.match(r"-?\d", cell) for row in self.rows[:2000] for cell in row.cells[at : at + 1])
        ]
        named = {kind: [at for at in numeric if pattern.search(words[at])] for kind, pattern in MEASURE_WORDS.items()}
        if any(named.values()):
            return next(iter(named[what]), None)
        if self.headers and len(numeric) > 1:
            titles = listed([quoted(self.headers[at]) for at in numeric if at < len(self.headers)])
            raise InputError(f"Any of {titles} may be the {what}. Head one column {what}.")
        return numeric[what == "duration" and len(numeric) > 1] if numeric else None

    @property
    def has_both(self) -> bool:
        columns = {self.column_for(what) for what in MEASURE_WORDS}
        return len(columns - {None}) == 2


def leg_list(rows: list[Row]) -> LegList | None:
    """None for a square table, which names no place twice down its side and has no more rows than columns."""
    width = max((len(row.cells) for row in rows[:50]), default=0)
    if len(rows) < 2 or not 3 <= width <= _WIDEST:
        return None
    words = [_plain(cell) for cell in rows[0].cells]
    origin, destination = (
        next((at for at, word in enumerate(words) if side.search(word)), -1) for side in (_FROM, _TO)
    )
    side = [row.cells[0] for row in rows[1:2000]]
    # A square table may have places called Start and End, but then they stand down its side too.
    names_sides = min(origin, destination) >= 0 and origin != destination and not set(rows[0].cells[1:]) & set(side)
    measured = any(pattern.search(word) for word in words for pattern in MEASURE_WORDS.values())
    if names_sides and (measured or len(rows) > width + 1):
        return LegList(rows[0].cells, rows[1:], origin, destination)
    if len(rows) <= width + 1 or len(set(side)) == len(side):
        return None
    headed = all(parse_number(cell) is None for cell in rows[0].cells[2:])
    return LegList(rows[0].cells if headed else [], rows[headed:], 0, 1)


def _plain(header: str) -> str:
    return unaccented(header.lower()).replace("_", " ").replace("ł", "l").strip()
