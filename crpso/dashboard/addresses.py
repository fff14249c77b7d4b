"""Where a visitor's addresses are looked up. On a shared server only the operator names files and servers."""

import logging
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from crpso.dashboard.operator import operator
from crpso.dashboard.state import Workspace
from crpso.errors import CrpsoError, InputError, RoutingError
from crpso.geocoding import AddressBook, Answer, Point, Sources, look_up, recall
from crpso.geocoding.indexing import index_path
from crpso.readers.options import Locate
from crpso.readers.report import quoted
from crpso.store import data_folder

MOST_WITHOUT_A_JOB = 20  # addresses sent to a geocoder while the page waits
_THE_OPERATORS = "the operator's"
_MAP_IS_UNUSABLE = "This dashboard's map cannot be used. Tell whoever runs it to check CRPSO_MAP."
_log = logging.getLogger(__name__)


def address_book(space: Workspace) -> AddressBook:
    return AddressBook(data_folder(), space.owner)


def chosen_sources(space: Workspace) -> Sources:
    """A geocoder, the operator's too, counts only once this visitor has chosen it. Call it in the page's thread."""
    settings, choices = operator(), address_book(space).choices()
    if settings.shared:
        extract, server = settings.map, settings.geocoder if choices.get("server") else None
    else:
        extract = choices.get("extract") or settings.map
        server = settings.geocoder if choices.get("server") == _THE_OPERATORS else choices.get("server")
    return Sources(Path(extract) if extract else None, server or None)


def choose_server(space: Workspace, url: str | None) -> None:
    """None withdraws the choice. The operator's address is not stored."""
    settings = operator()
    is_theirs = url and (settings.shared or url == settings.geocoder)
    address_book(space).choose(server=_THE_OPERATORS if is_theirs else Sources(server=url).server or "")


def choose_extract(space: Workspace, typed: str) -> Path:
    """Raises InputError unless it is an extract. On a shared server it is the operator's, whatever was typed."""
    settings = operator()
    if settings.shared:
        try:
            index_path(Path(settings.map or ""))
        except InputError:
            raise InputError(_MAP_IS_UNUSABLE) from None
        return Path(settings.map or "")
    if not (typed := typed.strip().strip("\"'")):
        raise InputError("Give the path of an OpenStreetMap extract, such as ~/Downloads/REGION.osm.pbf.")
    extract = Path.home() / typed[2:] if typed[:2] in ("~/", "~\\") else Path(typed).absolute()
    index_path(extract)
    address_book(space).choose(extract=str(extract))
    return extract


@contextmanager
def discreetly(shared: bool, stop: threading.Event) -> Iterator[None]:
    """What goes wrong with the operator's files may name them, so it is for the log and not for a visitor."""
    try:
        yield
    except CrpsoError as error:
        if not shared or stop.is_set():
            raise
        _log.error("%s", error)
        raise RoutingError(_MAP_IS_UNUSABLE) from None


def can_place(space: Workspace) -> bool:
    return bool(chosen_sources(space))


def place_address(space: Workspace, address: str) -> Point:
    """As (x, y). Raises InputError, with the likeliest places, unless the match is certain."""
    (outcome,) = locator(space)([address])
    if isinstance(outcome, str):
        raise InputError(f"{quoted(address)} {outcome}.")
    return outcome


def locator(space: Workspace) -> Locate:
    """For a few addresses, while the page waits. Long work belongs on the Data page, where it can be stopped."""
    sources, book = chosen_sources(space), address_book(space)

    def locate(addresses: Sequence[str]) -> list[Point | str]:
        answers = recall(addresses, sources, book)
        if new := [address for address in addresses if address not in answers]:
            answers |= _quickly(new, sources, book)
        return [answers[address].outcome for address in addresses]

    return locate


def indexed_extract(sources: Sources) -> Path | None:
    """The extract, if it can answer at once."""
    try:
        return sources.extract if sources.extract and index_path(sources.extract).is_file() else None
    except InputError:
        return None


def _quickly(addresses: list[str], sources: Sources, book: AddressBook) -> dict[str, Answer]:
    ready = Sources(indexed_extract(sources), sources.server if len(addresses) <= MOST_WITHOUT_A_JOB else None)
    if not ready:
        raise InputError("Addresses cannot be placed yet. Set that up on the Data page, under Addresses.")
    try:
        return look_up(addresses, ready, book)
    except CrpsoError as error:
        raise InputError(str(error)) from error
