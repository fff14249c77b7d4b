"""Addresses from an extract: only a certain match is taken."""

import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.errors import InputError, RoutingError
from crpso.geocoding import AddressBook, Sources, look_up, recall
from crpso.geocoding.answers import kilometres
from crpso.geocoding.indexing import index_folder, indexed, opened
from crpso.geocoding.offline import Gazetteer
from crpso.geocoding.streets import streets_among
from tests.geocoding.made_up_map import point, position, write_extract


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("map")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CRPSO_DATA_DIR", str(folder))
        database = opened(indexed(write_extract(folder / "made-up.osm")))
    yield Gazetteer(database).answer
    database.close()


@pytest.mark.parametrize(
    ("address", "where"),
    [
        ("5 Main Street, Sampleton", point("main")),
        ("5 MAIN ST. SAMPLETON IL 12345-6789", point("main")),
        ("Main St 5, 54321", point("other main")),
        ("Acme Ltd, Flat 3, 5 Main St, 2nd floor, Provstad, Nowhereland", point("main")),
        ("7 a main st", point("main 7a")),
        ("13 Main Street Apt 4B", point("main range")),
        ("2 St Annes Rd, 12345 Sampleton", point("untagged")),
        ("Mullerstr. 12", point("mueller")),
        ("Mueller Strasse Nr. 12\n12345 Sampleton", point("mueller")),
        ("12 5th Ave", point("fifth")),
        ("Kirkkok. 3 B 14", point("kirkko")),
        ("Kyrkogatan 3", point("kirkko")),
        ("Sampleton, Садовая ул., д. 8, кв. 2", point("lenina")),
        ("ul. Zolta 4, 12-345 Sampleton", point("polish")),
        ("中山路100号", point("chinese")),
        ("9 Mill Ln, zz1a1aa", point("british")),
        ("1 Quay Road", position(21, 21)),
        ("3 Quay Road, Sampleton", position(31, 21)),
    ],
)
def test_an_address_is_found_however_it_is_written(answer, address, where):
    assert kilometres(answer(address).point, where) < 0.02


@pytest.mark.parametrize(
    ("address", "doubt", "first"),
    [
        ("5 Main Street", "more than one place", "Main Street 5, 12345 Sampleton"),
        ("7A Main Street, Otherville", "not its town", "Main Street 7A, 12345 Sampleton"),
        ("7A Main Street, Farawayton", "not its town", "Main Street 7A, 12345 Sampleton"),
        ("7A Main Street, 12345 Otherville", "not its town", "Main Street 7A, 12345 Sampleton"),
        ("7A Main Street, 99999 Sampleton", "not its town", "Main Street 7A, 12345 Sampleton"),
        ("North Main Street 7A, Sampleton", "other words", "Main Street 7A, 12345 Sampleton"),
        ("7A Main Street North, Sampleton", "other words", "Main Street 7A, 12345 Sampleton"),
        ("Müllerstraße 12b", "lacks that number", "Müllerstraße 12, 12345 Sampleton"),
        ("9 Main Street, Otherville", "lacks that number", "Main Street 5, 54321 Otherville"),
        ("4 Empty Crescent", "lacks that number", "Empty Crescent, Sampleton"),
        ("Mülerstraße 12, Sampleton", "no street", "Müllerstraße 12, 12345 Sampleton"),
        ("Krikkokatu 3", "no street", "Kirkkokatu 3, 12345 Sampleton"),
        ("Mill Lane, Sampleton", "no house number", "Mill Lane 9, ZZ1A 1AA Sampleton"),
    ],
)
def test_a_doubtful_address_gets_only_suggestions(answer, address, doubt, first):
    found = answer(address)
    assert found.point is None and doubt in found.doubt
    assert found.suggestions[0].label == first


@given(st.text(max_size=60))
def test_no_text_places_an_address_whose_street_is_not_on_the_map(answer, text):
    assert answer(f"{text} Nonesuch Street 5, Sampleton").point is None


def test_answers_and_corrections_are_remembered_for_their_owner_alone(tmp_path):
    sources = Sources(write_extract(tmp_path / "made-up.osm"))
    mine, theirs = AddressBook(tmp_path, "me"), AddressBook(tmp_path, "them")
    addresses = ["Kirkkokatu 3", "5 Main Street"]
    answers = look_up(addresses, sources, mine)
    assert recall(addresses, sources, mine) == answers
    mine.correct("5 MAIN STREET.", (1.0, 2.0))
    assert look_up(addresses, sources, mine)["5 Main Street"].point == (1, 2)
    assert recall(addresses, sources, theirs) == {}
    theirs.correct("Kirkkokatu 3", (3.0, 4.0))
    mine.forget()
    assert recall(addresses, sources, mine) == {}
    assert recall(addresses, sources, theirs)["Kirkkokatu 3"].point == (3, 4)


def test_a_damaged_address_book_is_named_and_stops_nothing(tmp_path):
    (tmp_path / "addresses.sqlite").write_text("not a database" * 20)
    book = AddressBook(tmp_path, "me")
    answers = look_up(["Kirkkokatu 3"], Sources(write_extract(tmp_path / "made-up.osm")), book)
    assert answers["Kirkkokatu 3"].point == point("kirkko") and "damaged" in book.fault


def test_a_stopped_or_failed_indexing_leaves_nothing_behind(tmp_path):
    stop = threading.Event()
    with pytest.raises(RoutingError, match="stopped"):
        indexed(write_extract(tmp_path / "made-up.osm"), lambda *_: stop.set(), stop)
    (tmp_path / "cut.osm.pbf").write_text("id,lat,lon")
    with pytest.raises(InputError, match="pbf cannot be read"):
        indexed(tmp_path / "cut.osm.pbf")
    assert list(index_folder().iterdir()) == []


def test_a_changed_extract_replaces_its_index(tmp_path):
    extract = write_extract(tmp_path / "made-up.osm")
    first = indexed(extract)
    extract.write_bytes(extract.read_bytes() + b"\n")
    assert [indexed(extract)] == list(index_folder().iterdir()) != [first]


def test_streets_come_from_an_indexed_extract_with_the_main_ones_first(tmp_path):
    here = [position(5, 5)]
    assert streets_among(here) == ()
    indexed(write_extract(tmp_path / "made-up.osm"))
    assert [(street.rank, street.name) for street in streets_among(here)] == [(0, "Kirkkokatu"), (2, "Empty Crescent")]
    assert [street.line for street in streets_among(here, most_points=3)] == [[[10, 50.004], [10.009, 50.004]]]
    assert streets_among([(11, 51)]) == ()
