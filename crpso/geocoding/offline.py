"""Looks addresses up in an extract's index."""

import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache

from rapidfuzz import fuzz, process

from crpso.geocoding.answers import KM_A_DEGREE, Answer, Point, kilometres
from crpso.geocoding.indexing import CELLS_A_DEGREE, SETTLEMENTS
from crpso.geocoding.matching import House, judge, postcode_key, readings, suggested
from crpso.geocoding.spelling import Address, address_of, is_number, joined, name_keys, typed_keys

LEAST_LIKENESS = 75  # of 100, for a street to be suggested
MOST_HOUSES = 2_000  # with one street name and number
_HOUSES = "SELECT name, number, town, postcode, x, y FROM houses WHERE street = ?"


class Gazetteer:
    """For one thread, and one list of addresses."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._surroundings = lru_cache(maxsize=20_000)(self._read_surroundings)
        self._town_keys = lru_cache(maxsize=20_000)(self._read_town_keys)
        self._keys_with = lru_cache(maxsize=500)(self._read_keys_with)

    def answer(self, text: str) -> Answer:
        address = address_of(text)
        ways = readings(address)
        streets = self._streets({key for start, end in address.spans() for key in typed_keys(address.words[start:end])})
        wanted = {(street, way.number) for way in ways for street, keys in streets.items() if way.street in keys}
        houses = [
            self._house(streets[street], *row)
            for street, number in sorted(wanted)
            for row in self._database.execute(f"{_HOUSES} AND key = ? LIMIT {MOST_HOUSES}", (street, number))
        ]
        if answer := judge(address, houses, self._is_town):
            return answer
        numbers = dict(sorted(wanted))
        beside = {way.street: way.number for way in reversed(ways)}
        if numbers:
            near = [
                house
                for street in sorted(numbers, key=len, reverse=True)
                for house in self._on(street, numbers[street])
            ]
            doubt = "names a street on the map, but the map lacks that number"
        else:
            near = [house for street, key in self._alike(address) for house in self._on(street, beside.get(key, ""))]
            doubt = "names no street on the map" if ways else "has no house number"
        typed = {joined(address.words[start:end]) for start, end in address.spans()}
        return Answer(None, doubt, suggested(sorted(near, key=lambda house: typed.isdisjoint(house.towns))))

    def _streets(self, keys: Iterable[str]) -> dict[str, set[str]]:
        """The streets that go by any of these keys, each with those that it goes by."""
        listed, found = list(keys)[:900], dict[str, set[str]]()
        query = f"SELECT key, street FROM street_keys WHERE key IN ({', '.join('?' * len(listed))})"
        for key, street in self._database.execute(query, listed):
            found.setdefault(street, set()).add(key)
        return found

    def _alike(self, address: Address) -> list[tuple[str, str]]:
        """The streets that are spelt most like some words of the address, each with those words' key."""
        scores: dict[tuple[str, str], float] = {}
        for start, end in address.spans():
            words, key = address.words[start:end], joined(address.words[start:end])
            opens_a_run = (
                not start or is_number(address.words[start - 1]) or address.parts[start - 1] != address.parts[start]
            )
            if opens_a_run and len(key) > 3 and not any(map(is_number, words)) and not self._is_town(key):
                # One slip of the pen leaves the first three letters whole, or else the next three, perhaps shifted.
                for known in (self._keys_with(1, key[:3]), *(self._keys_with(4, key[at : at + 3]) for at in (2, 3, 4))):
                    for _, score, at in process.extract(key, known[0], scorer=fuzz.ratio, score_cutoff=LEAST_LIKENESS):
                        scores[known[1][at], key] = max(score, scores.get((known[1][at], key), 0))
        return sorted(scores, key=lambda pair: -scores[pair])[:4]

    def _on(self, street: str, number: str) -> Iterator[House]:
        """In each town with such a street, the house with the nearest number, or else a point of the street."""
        nearest = "abs(CAST(key AS INT) - CAST(? AS INT))"
        query = _HOUSES.replace(" FROM", f", min({nearest} + {nearest} % 2 * 2 + (key != ?) * 0.5) AS gap FROM")
        rows = self._database.execute(
            f"{query} GROUP BY town ORDER BY gap LIMIT 50", (*[number] * 3, street)
        ).fetchall()
        query = "SELECT name, '', '', '', x, y, 0 FROM streets WHERE street = ? GROUP BY round(x * 10), round(y * 10)"
        for row in rows or self._database.execute(f"{query} LIMIT 50", (street,)).fetchall():
            yield self._house({street}, *row[:6])

    def _house(self, keys: set[str], name: str, number: str, town: str, postcode: str, x: float, y: float) -> House:
        """What a house's own tags leave out is taken from its neighbours."""
        usual_town, districts, postcodes = self._surroundings(int(x * CELLS_A_DEGREE), int(y * CELLS_A_DEGREE))
        town = town or usual_town
        label = ", ".join(filter(None, [f"{name} {number}".strip(), f"{postcode} {town}".strip()]))
        own = [postcode_key(postcode)] if postcode else postcodes
        return House(label, (x, y), keys, number, self._town_keys(town) | districts, own)

    def _read_surroundings(self, east: int, north: int) -> tuple[str, frozenset[str], set[str]]:
        query = "SELECT town, postcode, houses FROM cells WHERE east = ? AND north = ?"
        rows, towns = self._database.execute(query, (east, north)).fetchall(), Counter[str]()
        for town, _, houses in rows:
            towns[town] += houses * bool(town)
        centre: Point = (
            (east + (0.5 if east > 0 else -0.5)) / CELLS_A_DEGREE,
            (north + (0.5 if north > 0 else -0.5)) / CELLS_A_DEGREE,
        )
        band = SETTLEMENTS["city"] / KM_A_DEGREE
        query = "SELECT DISTINCT name, reach, is_settlement, x, y FROM towns WHERE y BETWEEN ? AND ? AND abs(x - ?) < ?"
        near = sorted(
            (share, name, is_settlement)
            for name, reach, is_settlement, x, y in self._database.execute(
                query, (centre[1] - band, centre[1] + band, centre[0], 4 * band)
            )
            if (share := kilometres(centre, (x, y)) / (reach + 0.5)) < 1
        )
        settlement = next((name for _, name, is_settlement in near if is_settlement), "")
        districts = frozenset(
            key for _, name, is_settlement in near if not is_settlement for key in self._town_keys(name)
        )
        usual = towns.most_common(1)[0][0] if towns.total() else settlement
        return usual, districts, {postcode_key(postcode) for _, postcode, _ in rows if postcode}

    def _read_town_keys(self, name: str) -> frozenset[str]:
        return name_keys(name) | {
            key for (key,) in self._database.execute("SELECT key FROM towns WHERE name = ?", (name,))
        }

    def _read_keys_with(self, position: int, letters: str) -> tuple[list[str], list[str]]:
        query = f"SELECT key, street FROM street_keys WHERE substr(key, {position}, 3) = ?"
        rows = self._database.execute(query, (letters,)).fetchall()
        return [key for key, _ in rows], [street for _, street in rows]

    def _is_town(self, key: str) -> bool:
        return bool(self._database.execute("SELECT 1 FROM towns WHERE key = ?", (key,)).fetchone())
