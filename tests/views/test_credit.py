from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crpso.views.credit import credit_html

LICENCE = "https://www.openstreetmap.org/copyright"


class Read(HTMLParser):
    def __init__(self, credit):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(credit_html(credit))
        self.close()

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(
    ("credit", "text", "links"),
    [
        ("© OpenStreetMap contributors", "© OpenStreetMap contributors", [LICENCE]),
        (f'&copy; <a href="{LICENCE}">OpenStreetMap</a>', "© OpenStreetMap", [LICENCE]),
        ("<a target=_top href='https://a.example/?x=1&amp;copy=2'>A</a>", "A", ["https://a.example/?x=1&copy=2"]),
        ("[A](https://a.example/), OpenStreetMap", "A, OpenStreetMap", ["https://a.example/", LICENCE]),
        ("See https://a.example/terms.", "See https://a.example/terms.", ["https://a.example/terms"]),
        ('<a href="javascript:x()">A</a>', '<a href="javascript:x()">A</a>', []),
    ],
)
def test_web_links_become_links_and_all_else_stays_text(credit, text, links):
    read = Read(credit)
    assert (read.text, [attributes["href"] for _, attributes in read.tags]) == (text, links)


PIECES = [
    "<a ",
    "href=",
    '"',
    "'",
    ">",
    "</a>",
    "https://a.example/",
    "javascript:",
    " onclick=x",
    "{{",
    "[",
    "](",
    ")",
]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_no_credit_makes_anything_but_web_links(credit):
    assert "{" not in credit_html(credit)
    for tag, attributes in Read(credit).tags:
        assert (tag, set(attributes)) == ("a", {"href", "target", "rel"})
        assert attributes["href"].startswith("https://")
