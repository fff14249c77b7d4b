import pytest
from playwright.sync_api import sync_playwright

from crpso.solvers import warm_up
from tests.browser.server import Server, launch_chromium, new_visitor


@pytest.fixture(scope="package")
def browser():
    warm_up()  # fills the cache of compiled code, so that no server has to
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """A planner's own dashboard, fresh for each test file."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def visit(browser):
    """`visit(url)` opens a page as a new visitor. A script error in it fails the test."""
    pages = []

    def open_page(url=None, **options):
        pages.append(new_visitor(browser, **options))
        if url:
            pages[-1].goto(url)
        return pages[-1]

    yield open_page
    for page in pages:
        page.context.close()
    assert [error for page in pages for error in page.errors] == []


@pytest.fixture
def page(visit):
    return visit()
