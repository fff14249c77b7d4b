"""Places a list of addresses: from the planner's corrections, then the extract, then the geocoder."""

import hashlib
import sqlite3
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from crpso.errors import InputError, RoutingError
from crpso.geocoding.address_book import BY_HAND, AddressBook
from crpso.geocoding.answers import Answer, OnProgress
from crpso.geocoding.indexing import index_path, indexed, opened
from crpso.geocoding.matching import MOST_SUGGESTIONS
from crpso.geocoding.offline import Gazetteer
from crpso.travel import web

PUBLIC_NOMINATIM = "https://nominatim.openstreetmap.org"
MOST_FOR_PUBLIC_NOMINATIM = 500  # new addresses at a time: its policy allows only small, occasional lists


@dataclass(frozen=True)
class Sources:
    extract: Path | None = None
    server: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.server is not None:
            remedy = "A geocoder's address looks like http://127.0.0.1:8080. Correct it."
            object.__setattr__(self, "server", web.server_url(self.server, remedy))

    def __bool__(self) -> bool:
        return bool(self.extract or self.server)


def recall(addresses: Iterable[str], sources: Sources, book: AddressBook) -> dict[str, Answer]:
    """What is known without any work. An address is left out while a source has yet to be asked about it."""
    wanted = list(dict.fromkeys(addresses))
    answers = book.answers(BY_HAND, wanted)
    with suppress(InputError):  # the extract has been moved
        names = [name for name in (_extract_name(sources), _server_name(sources)) if name]
        remembered = [book.answers(name, wanted) for name in names]
        for address in wanted:
            found = [known[address] for known in remembered if address in known]
            if address not in answers and found and (len(found) == len(names) or any(each.point for each in found)):
                answers[address] = _best(found)
    return answers


def look_up(
    addresses: Iterable[str],
    sources: Sources,
    book: AddressBook,
    on_progress: OnProgress = lambda share, doing: None,
    stop: threading.Event | None = None,
) -> dict[str, Answer]:
    """An answer for each address. A failure or a stop raises an error, and the book keeps the answers so far."""
    wanted, stopping = list(dict.fromkeys(addresses)), stop or threading.Event()
    found = {address: [answer] for address, answer in book.answers(BY_HAND, wanted).items()}
    for name, asking in ((_extract_name(sources), _offline), (_server_name(sources), _online)):
        if not name:
            continue
        unplaced = [address for address in wanted if not any(each.point for each in found.get(address, ()))]
        answers = book.answers(name, unplaced)
        if new := [address for address in unplaced if address not in answers]:
            with asking(sources, len(new), on_progress, stopping) as (ask, at_once):
                for start in range(0, len(new), at_once):
                    if stopping.is_set():
                        raise RoutingError("Placing the addresses was stopped.")
                    on_progress(start / len(new), f"Placing addresses: {start:,} of {len(new):,}")
                    batch = {address: ask(address) for address in new[start : start + at_once]}
                    book.remember(name, batch)
                    answers |= batch
        for address, answer in answers.items():
            found.setdefault(address, []).append(answer)
    return {address: _best(answers) for address, answers in found.items()}


Asking = Iterator[tuple[Callable[[str], Answer], int]]  # and how many answers to take between two savings


@contextmanager
def _offline(sources: Sources, count: int, on_progress: OnProgress, stop: threading.Event) -> Asking:
    assert sources.extract
    index = indexed(sources.extract, on_progress, stop)
    try:
        with closing(opened(index)) as database:
            yield Gazetteer(database).answer, 200
    except sqlite3.Error as error:
        index.unlink(missing_ok=True)
        raise RoutingError("The extract's index was damaged, and has been removed. Try again.") from error


@contextmanager
def _online(sources: Sources, count: int, on_progress: OnProgress, stop: threading.Event) -> Asking:
    from crpso.geocoding.online import Geocoder  # geopy is slow to import

    assert sources.server
    if PUBLIC_NOMINATIM.removeprefix("https://") in sources.server.lower() and count > MOST_FOR_PUBLIC_NOMINATIM:
        raise InputError(
            f"{count:,} new addresses are too many for the public Nominatim, which is for small lists "
            f"(at most {MOST_FOR_PUBLIC_NOMINATIM} here). Use an extract, or a geocoder of your own."
        )
    yield Geocoder(sources.server, stop).answer, 1


def _best(answers: list[Answer]) -> Answer:
    offers = tuple(dict.fromkeys(offer for answer in answers for offer in answer.suggestions))
    certain = next((answer for answer in answers if answer.point), None)
    return certain or answers[0]._replace(suggestions=offers[:MOST_SUGGESTIONS])


def _extract_name(sources: Sources) -> str | None:
    return index_path(sources.extract).stem if sources.extract else None


def _server_name(sources: Sources) -> str | None:
    return hashlib.sha256(sources.server.encode()).hexdigest()[:16] if sources.server else None
