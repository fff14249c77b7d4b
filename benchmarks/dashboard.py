"""Times the dashboard in a real Chromium. Run it from the checkout, on a quiet machine:

python -m benchmarks.dashboard [start] [pages] [watching] [crowd] [memory]
"""

import argparse
import re
import statistics
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from operator import truediv
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Page, expect, sync_playwright

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.model.units import format_distance
from crpso.solvers import Settings, solve
from tests.browser import server as driving
from tests.browser.server import PAGES, Server, figure, go_to, new_visitor, set_hidden_number, set_number, settle


def start(browser: Browser, folder: Path) -> None:
    """From launch, with an empty cache of compiled code and then with a full one."""
    for name in ("First start", "Warm start"):
        began = time.perf_counter()
        with Server(folder, NUMBA_CACHE_DIR=str(folder / "compiled")) as server:
            page = _open(browser, server)
            shown = time.perf_counter() - began
            driving.solve(page)
            print(f"{name}: map after {shown:.1f} s, first plan after {time.perf_counter() - began:.1f} s")
            page.context.close()


def pages(browser: Browser, folder: Path, against: Path | None = None, stops: int = 1_000) -> None:
    """From a click in the navigation bar until the page's maps and charts are drawn: the median of nine rounds.

    The `crpso` command of another install takes turns with this one, so that the machine's drift meets both.
    """
    servers = [Server(folder / "own"), *([Server(folder / "other", [against, "serve"])] if against else [])]
    order = [*PAGES[1:], PAGES[0]]
    with ExitStack() as stack:
        tabs = [_with_a_plan(browser, stack.enter_context(server), stops) for server in servers]
        seconds = np.array(
            [[[_timed(partial(_switch, tab, title)) for tab in tabs] for title in order] for _ in range(9)]
        )
        for title, times in zip(order, seconds.swapaxes(0, 1), strict=True):
            ratio = f", {np.median(times[:, 0] / times[:, 1]):.2f} times the other's" if against else ""
            print(f"{title}: {np.median(times[:, 0]):.2f} s{ratio} (first visit {times[0].round(2)})")
        for tab in tabs:
            tab.context.close()


def _with_a_plan(browser: Browser, server: Server, stops: int) -> Page:
    page = _open(browser, server)
    load_city(page, server.folder, stops)
    set_hidden_number(page, "More", "Time limit (s)", 5)
    driving.solve(page)
    return page


def watching(browser: Browser, folder: Path) -> None:
    """One seeded run at 1,000 stops, in turns watched and with its page closed. The browser shares the cores."""
    with Server(folder) as server:
        page = _open(browser, server)
        load_city(page, folder, 1_000)
        watched, unwatched = zip(*(_watched_and_not(page, server) for _ in range(7)), strict=True)
        ratio = statistics.median(map(truediv, watched, unwatched))
        print(f"Watching: {ratio:.2f} times as long (watched {watched}, unwatched {unwatched})")
        page.context.close()


def _watched_and_not(page: Page, server: Server) -> tuple[float, float]:
    """A watched run's search time, and that of the same run unwatched."""
    page.wait_for_function(_ALL_DRAWN)  # loading the page is not watching
    time.sleep(2)
    driving.solve(page)
    watched = _search_seconds(page)
    page.get_by_role("button", name="Solve").click()
    page.get_by_role("button", name="Stop").wait_for()
    page.goto("about:blank")
    time.sleep(watched * 1.1)
    page.goto(server.url)
    return watched, _search_seconds(page)


def crowd(browser: Browser, folder: Path) -> None:
    """Eight browsers solve at once, each with its own seed, and must get the plan that the library gives."""
    seeds = range(1, 9)
    plans = [solve(example(FIRST_EXAMPLE), Settings(method="crpso", iterations=1_000, seed=s)).plan for s in seeds]
    with Server(folder, CRPSO_SHARED="1") as server:
        bystander, visitors = _open(browser, server), [_open(browser, server) for _ in seeds]
        print("Nine browsers are open")
        for seed, page in zip(seeds, visitors, strict=True):
            driving.choose_method(page, "CRPSO (the paper's)")
            expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("200")
            set_number(page, "Iterations", 1_000)
            set_hidden_number(page, "More", "Seed", seed)
        began = time.perf_counter()
        for page in visitors:
            page.get_by_role("button", name="Solve").dispatch_event("click")
        visitors[-1].get_by_role("button", name="Stop").wait_for()
        queued = sum(page.get_by_text("in the queue").count() for page in visitors)
        answers: list[float] = []
        while any(page.get_by_role("button", name="Stop").count() for page in visitors) or not answers:
            answers += [_timed(partial(_switch, bystander, title)) for title in ("Data", "Plan")]
        for page, plan in zip(visitors, plans, strict=True):
            expect(figure(page, "Distance")).to_have_text(format_distance(plan.distance, geographic=True))
        print(f"Eight browsers: all had their own plans in {time.perf_counter() - began:.1f} s; {queued} seen queueing")
        print(f"  a ninth switched pages in {statistics.median(answers):.2f} s (slowest {max(answers):.2f} s)")
        for page in (bystander, *visitors):
            page.context.close()


def memory(browser: Browser, folder: Path) -> None:
    """The server's resident memory over 200 runs, each with a new seed."""
    with Server(folder) as server:
        page = _open(browser, server)
        set_number(page, "Iterations", 1)
        sizes = {}
        for run in range(1, 201):
            set_hidden_number(page, "More", "Seed", run)
            driving.solve(page)
            if run in (20, 50, 100, 150, 200):
                sizes[run] = round(psutil.Process(server.process.pid).memory_info().rss / 1e6)
        print(f"Memory: {sizes[200] / sizes[20]:.2f} times as much after 200 runs as after 20 (MB by run: {sizes})")
        page.context.close()


_ALL_DRAWN = """() =>
    [...document.querySelectorAll(".crpso-chart")].every((chart) => !chart.clientWidth || chart.data) &&
    [...document.querySelectorAll("iframe")].every((frame) => !frame.clientWidth || frame.contentWindow.routeMap?.scene)
"""


def _open(browser: Browser, server: Server) -> Page:
    page = new_visitor(browser)
    page.goto(server.url)
    settle(page)
    page.wait_for_function(_ALL_DRAWN)
    return page


def _switch(page: Page, title: str) -> None:
    go_to(page, title)
    page.wait_for_function(_ALL_DRAWN)


def _timed(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def _search_seconds(page: Page) -> float:
    return float(re.findall(r"([\d.]+) s\b", page.locator(".outcome").inner_text())[0])


def load_city(page: Page, folder: Path, stops: int) -> None:
    """Upload a made-up city with four-hour windows, and a yard for each 50 stops."""
    random = np.random.default_rng(0)
    lines = ["id,type,lat,lon,demand,open,close,service,slots,vehicles,capacity"]
    lines.append(f"D,depot,52.48,-1.89,,06:00,,,,{stops // 10},400")
    for number, (lat, lon) in enumerate(random.uniform((52.33, -2.19), (52.63, -1.59), (stops + stops // 50, 2))):
        opens = random.integers(7, 13)
        order = f"customer,{lat:.5f},{lon:.5f},{random.integers(5, 30)},{opens}:00,{opens + 4}:00,5,,,"
        lines.append(f"C{number},{order}" if number < stops else f"Y{number},yard,{lat:.5f},{lon:.5f},,,,,5,,")
    (folder / "large.csv").write_text("\n".join(lines))
    driving.upload(page, folder / "large.csv")
    expect(figure(page, "Served")).to_have_text(f"– of {stops:,}")
    settle(page)


def main() -> None:
    parts: dict[str, Callable[[Browser, Path], None]] = {
        part.__name__: part for part in (start, pages, watching, crowd, memory)
    }
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="default: all")
    parser.add_argument("--against", type=Path, metavar="CRPSO", help="for pages: another install's command")
    parser.add_argument("--stops", type=int, default=1_000, help="for pages")
    arguments = parser.parse_args()
    chosen = arguments.parts or list(parts)
    parts["pages"] = partial(pages, against=arguments.against, stops=arguments.stops)
    if unknown := set(chosen) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    with sync_playwright() as playwright:
        browser = driving.launch_chromium(playwright)
        for name in chosen:
            with tempfile.TemporaryDirectory() as folder:
                parts[name](browser, Path(folder))


if __name__ == "__main__":
    main()
