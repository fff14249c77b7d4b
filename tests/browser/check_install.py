"""Installs crpso into an empty environment, and opens each page as the first one of a fresh server, in another folder.

python -m tests.browser.check_install [--git] [--python PYTHON]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.server import PAGES, Server, go_to, launch_chromium, map_frame, new_visitor, settle, solve

CHECKOUT = Path(__file__).resolve().parents[2]
COMPILING_PATIENCE_SECONDS = 900
PRIMARY_COLOUR = "rgb(20, 112, 173)"


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--git", action="store_true", help="install the last commit by its git URL, not a wheel")
    parser.add_argument("--python", default=sys.executable, help="the Python of the new environment")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = Path(temporary)
        source = f"git+{CHECKOUT.as_uri()}" if arguments.git else build_wheel(folder)
        crpso = install(source, arguments.python, folder)
        browser = launch_chromium(playwright)
        for title in PAGES:
            with Server(folder / title, [crpso, "serve"], PYTHONPATH="") as server:
                check_page(new_visitor(browser), server, title)
            print(f"{title} opens first")
        check_command_line(crpso, folder)
    print(f"{source} works")


def build_wheel(folder):
    """By way of the source distribution, so that this is checked too."""
    subprocess.run([sys.executable, "-m", "build", "--quiet", "--outdir", folder, CHECKOUT], check=True)
    return str(next(folder.glob("*.whl")))


def install(source, python, folder):
    subprocess.run([python, "-m", "venv", folder / "venv"], check=True)
    programs = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    subprocess.run(
        [programs / "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile", source], check=True
    )
    return programs / "crpso"


def check_page(page, server, title):
    page.goto(f"{server.url}/{title.lower()}" if title != "Plan" else server.url)
    expect(page).to_have_title(f"{title} · crpso")
    settle(page)
    if title == "Plan":
        expect(page.get_by_role("button", name="Solve")).to_have_css("background-color", PRIMARY_COLOUR)
        page.set_default_timeout(COMPILING_PATIENCE_SECONDS * 1000)
        solve(page)
        expect(map_frame(page, "plan-map").locator("path.route").first).to_be_attached()
        expect(page.locator(".crpso-chart .js-line").first).to_be_attached()
        for other in PAGES[1:]:
            go_to(page, other)
    page.context.close()
    assert page.errors == [], page.errors
    assert "Traceback" not in server.log.read_text(), server.log.read_text()


def check_command_line(crpso, folder):
    """The report has templates and scripts of its own, which the wheel must carry."""
    command = [crpso, "solve", CHECKOUT / "assets" / "template.csv", "--json", "--output", "plan.html"]
    plan = json.loads(subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE).stdout)
    assert plan["routes"] and "First customer" in (folder / "plan.html").read_text(encoding="utf-8")


if __name__ == "__main__":
    main()
