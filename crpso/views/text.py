"""Keeps users' text as text wherever markup would be read."""

import json
import re
import string

_PLOTLY = {ord(mark): f"&#{ord(mark)};" for mark in "&<>%$"}
_HTML = {ord(mark): f"&#{ord(mark)};" for mark in string.punctuation}
_MARKDOWN_MARKS = re.compile(f"[{re.escape(string.punctuation)}]")
# Streamlit finds links, :shortcodes: and arrows after it has undone the backslashes, so those need breaking apart.
_MARKDOWN_LATE_MARKS = re.compile(r":(?=[A-Za-z_+/-])|@|(?<=www)(?=\.)|[<>-](?=[-=>])")
_WORD_JOINER = "\u2060"
# In JSON these can only be inside a string.
_SCRIPT = {"<": "\\u003c", "{{": "\\u007b\\u007b", "{%": "\\u007b%", "{#": "\\u007b#"}


def plotly_text(text: str) -> str:
    """For a figure's `text`, names, labels and titles."""
    return text.translate(_PLOTLY)


def html_text(text: str) -> str:
    """For HTML, even HTML that passes through Jinja or a JavaScript template string."""
    return text.translate(_HTML)


def markdown_text(text: str) -> str:
    """For anything in Streamlit that reads Markdown: labels, captions, alerts, toasts and radio options."""
    apart = _MARKDOWN_LATE_MARKS.sub(lambda mark: mark.group() + _WORD_JOINER, text)
    escaped = _MARKDOWN_MARKS.sub(lambda mark: "\\" + mark.group(), apart)
    return "  \n".join(line.strip() for line in escaped.splitlines())


def script_json(value: object) -> str:
    """JSON that is safe inside a script tag, and that Jinja leaves alone. NumPy's numbers become plain ones."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False, default=lambda number: number.tolist())
    for mark, escaped in _SCRIPT.items():
        text = text.replace(mark, escaped)
    return text


def counted(number: int, noun: str, plural: str = "") -> str:
    """1 stop, 1,200 stops."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
