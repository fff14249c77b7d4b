"""A real dashboard in a process of its own, and a Chromium that can reach nothing else."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

PAGES = ["Plan", "Data", "Routes", "Swarm", "Tuning", "Runs"]
PATIENCE_SECONDS = 120
LAPTOP = {"width": 1366, "height": 768}
TABLET = {"width": 820, "height": 1100}
CHROMIUM_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # No other host resolves, not even one given by its number. Intercepting requests would turn the cache off.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]

expect.set_options(timeout=PATIENCE_SECONDS * 1000)


class Server:
    """`command` starts the dashboard, given `--port` and `--no-browser`. Runs are saved under `folder`."""

    def __init__(self, folder, command=(sys.executable, "-m", "crpso", "serve"), **environment):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.log = self.folder / "server.log"
        self.command = [*map(str, command), "--port", str(self.port), "--no-browser"]
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("CRPSO_")}
        self.environment = {**inherited, "CRPSO_DATA_DIR": str(self.folder / "data"), **environment}

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self.command, cwd=self.folder, env=self.environment, stdout=log, stderr=log)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
            except OSError:
                time.sleep(0.1)
            else:
                return self
        self.stop()
        raise RuntimeError(f"The dashboard did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def restart(self):
        self.stop()
        self.start()


def launch_chromium(playwright):
    """The one on PATH, or else Playwright's own."""
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return playwright.chromium.launch(executable_path=found, args=CHROMIUM_FLAGS)


def new_visitor(browser, viewport=LAPTOP, **options):
    """A page with its own cookies. `page.blocked` lists its outside requests, and `page.errors` its script errors."""
    context = browser.new_context(viewport=viewport, **options)
    context.set_default_timeout(PATIENCE_SECONDS * 1000)
    page = context.new_page()
    page.blocked, page.errors = [], []

    def note(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            page.blocked.append(request.url)

    context.on("request", note)
    page.on("pageerror", lambda error: page.errors.append(str(error)))
    return page


def settle(page):
    """Wait until the script has run to its end, and fail if it ended in a traceback."""
    page.locator(".st-key-frame").wait_for(state="attached")
    page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]').wait_for()
    assert page.get_by_test_id("stException").all_inner_texts() == []


def go_to(page, title):
    """Switch page by the navigation bar."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    page.wait_for_function("title => document.title.startsWith(title)", arg=title)
    settle(page)


def map_frame(page, key):
    """Inside `show_map(..., key)`: path.stop, path.route, path.leg, .yard, .depot, .reference, .unserved, .legend."""
    return page.frame_locator(f".st-key-{key} iframe")


def upload(page, path):
    """Give the Plan page a file."""
    page.locator('.st-key-plan-upload input[type="file"]').set_input_files(path)


def solve(page):
    """Press Solve on the Plan page, and wait for a new result."""
    outcome = page.locator(".outcome")
    before = outcome.get_attribute("data-revision") if outcome.count() else ""
    page.get_by_role("button", name="Solve").click()
    page.locator(f'.outcome:not([data-revision="{before}"])').wait_for()
    settle(page)


def set_number(page, label, value):
    """Type into a number box, which must be in sight."""
    box = page.get_by_role("spinbutton", name=label, exact=True)
    expect(box).to_have_count(1)  # a box that moves is there twice until the script ends
    box.fill(str(value))
    box.press("Enter")


def set_hidden_number(page, menu, label, value):
    """The same for a box in one of the Plan page's menus."""
    page.get_by_role("button", name=menu).click()
    set_number(page, label, value)
    page.keyboard.press("Escape")


def choose_method(page, name):
    page.locator(".st-key-plan-search").get_by_text(name, exact=True).click()


def figure(page, label):
    """A headline figure's value and detail, such as "80 of 80"."""
    return page.locator(".figure").filter(has=page.get_by_text(label, exact=True)).locator("dd")
