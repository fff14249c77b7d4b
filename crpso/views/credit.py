"""Credits for tiles and streets, with links that are safe to follow."""

import html
import re

from crpso.geocoding.streets import LICENCE_URL
from crpso.views.text import html_text

_ADDRESS = r"""https?://[^\s<>"']*[^\s<>"'.,;)]"""
_LINK = re.compile(
    rf"""<a\s[^>]*?\bhref=["']?(?P<href>https?://[^\s<>"']+)[^>]*>(?P<text>[^<]*)</a>"""
    rf"|\[(?P<label>[^\]]+)\]\((?P<target>{_ADDRESS})\)"
    rf"|(?P<bare>{_ADDRESS})"
    r"|\bOpenStreetMap\b",
    re.IGNORECASE,
)


def credit_html(credit: str) -> str:
    """Web links in HTML, in Markdown or bare become links, as does OpenStreetMap's name. All else stays text."""
    parts, end = [], 0
    for link in _LINK.finditer(credit):
        address = link["href"] or link["target"] or link["bare"] or LICENCE_URL
        label = link["text"] or link["label"] or link["href"] or link[0]
        anchor = f'<a href="{_attribute(address)}" target="_blank" rel="noopener noreferrer">{_text(label)}</a>'
        parts += [_text(credit[end : link.start()]), anchor]
        end = link.end()
    return "".join([*parts, _text(credit[end:])])


def _text(text: str) -> str:
    return html_text(html.unescape(text))


def _attribute(address: str) -> str:
    # Unescaping all of it would turn a query's "&copy=1" into a copyright sign. Jinja would read the braces.
    return html.escape(address.replace("&amp;", "&")).replace("{", "%7B").replace("}", "%7D")
