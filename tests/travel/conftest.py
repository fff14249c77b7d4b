import threading
from contextlib import ExitStack
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import requests

from crpso.travel import web
from crpso.travel.local_server import serving
from tests.street_grid import network


@pytest.fixture(scope="session")
def town_network(tmp_path_factory):
    return network(tmp_path_factory.mktemp("town"))


@pytest.fixture(scope="session")
def town_url(town_network):
    with serving(town_network) as server:
        yield server.url


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(web, "RETRY_SECONDS", 0)
    monkeypatch.setattr(web, "_next_turn", {})


@pytest.fixture
def relay(town_url):
    """`relay()` stands before the real OSRM and lists what it is `asked`. It gives its own `answers` first."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked.append(self.path)
            self.server.agents.append(self.headers["User-Agent"])
            answer = self.server.answers.pop(0) if self.server.answers else self.forward()
            if answer == "hang":
                self.server.closing.wait()
                return
            status, body, *headers = answer
            self.send_response(status)
            for header in headers:
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body)

        def forward(self):
            with requests.Session() as session:
                session.trust_env = False
                real = session.get(self.server.target + self.path, timeout=60)
            return real.status_code, real.content

        def log_message(self, *_):
            pass

    def start(*answers):
        server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        server.asked, server.answers, server.target, server.closing = [], list(answers), town_url, threading.Event()
        server.agents = []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        stack.callback(server.shutdown)
        stack.callback(server.closing.set)
        return server

    with ExitStack() as stack:
        yield start
