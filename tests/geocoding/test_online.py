"""The geocoder's client, against a stand-in on loopback that answers in Nominatim's or Photon's form."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from crpso.cli import main
from crpso.errors import InputError, RoutingError
from crpso.geocoding import AddressBook, Sources, look_up, lookup, recall
from tests.geocoding.made_up_map import point, write_extract

ANSWERS = {
    "/search": [
        {"lat": "50.5", "lon": "10.5", "display_name": "5, Far Street, Sampleton"}
        | {"address": {"house_number": "5", "road": "Far Street", "town": "Sampleton", "postcode": "12345"}}
    ],
    "/api": {
        "features": [
            {"geometry": {"coordinates": [10.5, 50.5]}}
            | {"properties": {"housenumber": "5", "street": "Far Street", "city": "Sampleton", "postcode": "12345"}}
        ]
    },
}


@pytest.fixture
def server():
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            parts = urlsplit(self.path)
            known = parts.path in running.answers
            running.asked += parse_qs(parts.query)["q"] * known
            self.send_response(200 if known else 404)
            self.end_headers()
            self.wfile.write(json.dumps(running.answers.get(parts.path)).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.answers, running.asked, running.url = dict(ANSWERS), [], f"127.0.0.1:{running.server_port}"
        threading.Thread(target=running.serve_forever, args=(0.02,), daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def book(tmp_path):
    return AddressBook(tmp_path, "me")


@pytest.mark.parametrize("path", ANSWERS)
def test_a_server_s_best_guess_is_taken_only_where_it_is_the_address(server, book, path):
    server.answers = {path: ANSWERS[path]}
    addresses = ["5 Far St, Sampleton", "7 Far St, Sampleton", "5 Fir St & Co #1, x", "5 Far St, Otherville"]
    answers = look_up(addresses * 2, Sources(server=server.url), book)
    assert [answers[address].point for address in addresses] == [(10.5, 50.5), None, None, None]
    assert answers[addresses[1]].suggestions == (("Far Street 5, 12345 Sampleton", (10.5, 50.5)),)
    assert look_up(addresses, Sources(server=server.url), book) == answers
    assert server.asked == addresses


def test_only_what_the_extract_cannot_place_is_sent(server, book, tmp_path):
    sources = Sources(write_extract(tmp_path / "made-up.osm"), server.url)
    answers = look_up(["Kirkkokatu 3", "5 Far Street"], sources, book)
    assert [answer.point for answer in answers.values()] == [point("kirkko"), (10.5, 50.5)]
    assert server.asked == ["5 Far Street"]


def test_the_command_line_sends_a_server_the_addresses_and_nothing_else(server, tmp_path, capsys):
    rows = "name,type,address,lat,lon,kg\nHub,depot,,50.4,10.4,\nMs Secret,customer,5 Far Street,,,3\n"
    (tmp_path / "list.csv").write_text(rows)
    assert main(["inspect", str(tmp_path / "list.csv"), "--geocoder", f"http://{server.url}", "--json"]) == 0
    assert [(stop["x"], stop["y"]) for stop in json.loads(capsys.readouterr().out)["customers"]] == [(10.5, 50.5)]
    assert server.asked == ["5 Far Street"]


def test_a_stop_keeps_the_answers_so_far(server, book):
    stop, sources, addresses = threading.Event(), Sources(server=server.url), ["5 Far St", "6 Far St", "7 Far St"]
    with pytest.raises(RoutingError, match="stopped"):
        look_up(addresses, sources, book, lambda share, _: share and stop.set(), stop)
    assert list(recall(addresses, sources, book)) == server.asked == ["5 Far St"]


@pytest.mark.parametrize("answers", [{}, {"/search": "Welcome"}, {"/search": [{"lat": "north"}]}, {"/api": [1]}])
def test_another_kind_of_server_is_explained(server, book, answers):
    server.answers = answers
    with pytest.raises(RoutingError, match="neither Nominatim"):
        look_up(["5 Far St"], Sources(server=server.url), book)


def test_a_long_list_is_not_sent_to_the_public_nominatim(server, book, monkeypatch):
    monkeypatch.setattr(lookup, "PUBLIC_NOMINATIM", server.url)
    with pytest.raises(InputError, match="501 new addresses are too many"):
        look_up([f"{number} Far St" for number in range(501)], Sources(server=server.url), book)
    assert server.asked == []
