"""Times a drag and a replay on the Swarm page, in a real Chromium. Run it from the checkout, on a quiet machine:

python -m benchmarks.swarm_page [STOPS ...]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.dashboard import load_city
from tests.browser import server as driving

SIZES = (100, 1_000, 5_000)
_MILLISECONDS_TO_ANSWER = """async (handle, key) => {
  const began = performance.now();
  handle.dispatchEvent(new KeyboardEvent("keydown", { key }));
  do await new Promise(requestAnimationFrame); while (document.body.ariaBusy === "true");
  return performance.now() - began;
}"""
_FRAMES_A_SECOND = """async (play) => {
  play.click();
  const began = performance.now();
  let frames = 0;
  for (; performance.now() - began < 3000; frames++) await new Promise(requestAnimationFrame);
  return (1000 * frames) / (performance.now() - began);
}"""


def measure(page: Page, folder: Path, stops: int) -> str:
    load_city(page, folder, stops)
    driving.choose_method(page, "CRPSO (the paper's)")
    expect(page.get_by_role("spinbutton", name="Iterations")).to_have_value("200")
    driving.set_number(page, "Iterations", 30)
    driving.solve(page)
    driving.go_to(page, "Swarm")
    page.get_by_text("Your data").click()
    component = page.locator(".st-key-swarm-component iframe").first.content_frame
    component.get_by_text("Best particle").wait_for()
    handle, play = component.locator(".handle").first, component.locator("#player .main")
    answers = [handle.evaluate(_MILLISECONDS_TO_ANSWER, key) for key in ("ArrowLeft", "ArrowRight") * 3]
    stepping = play.evaluate(_FRAMES_A_SECOND)
    page.get_by_text("Replay a run").click()
    component.locator(".trend").first.wait_for()
    return (
        f"{stops:,} stops: a moved point gives its plan in {statistics.median(answers):.0f} ms; "
        f"decoding plays at {stepping:.0f} frames a second, replay at {play.evaluate(_FRAMES_A_SECOND):.0f}"
    )


def main() -> None:
    expect.set_options(timeout=driving.PATIENCE_SECONDS * 1000)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder, driving.Server(folder) as server:
        browser = driving.launch_chromium(playwright)
        for stops in [int(size) for size in sys.argv[1:]] or SIZES:
            page = driving.new_visitor(browser)
            page.goto(server.url)
            driving.settle(page)
            print(measure(page, Path(folder), stops))
            page.context.close()


if __name__ == "__main__":
    main()
