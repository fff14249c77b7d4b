"""Messages in which users' text stays text."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal

import streamlit as st

from crpso.errors import CrpsoError
from crpso.model import Plan
from crpso.views.text import counted, markdown_text

Level = Literal["info", "success", "warning", "error"]
MOST_LISTED = 8


def notice(level: Level, text: str, items: Iterable[str] = ()) -> None:
    """An alert, with the first few `items` as a list under it."""
    lines = list(items)
    if len(lines) > MOST_LISTED:
        lines[MOST_LISTED - 1 :] = [f"and {len(lines) - MOST_LISTED + 1:,} more"]
    getattr(st, level)("\n".join([markdown_text(text), *(f"- {markdown_text(line)}" for line in lines)]))


def caption(text: str) -> None:
    st.caption(markdown_text(text))


def show_violations(plan: Plan) -> None:
    """Marks a plan that breaks a rule, and shows nothing for one that does not."""
    if plan.violations:
        heading = f"This plan breaks {counted(len(plan.violations), 'rule')}:"
        notice("error", heading, (violation.message for violation in plan.violations))


@contextmanager
def showing_errors() -> Iterator[None]:
    """Show one of our own errors as a message, and carry on after the block."""
    try:
        yield
    except CrpsoError as error:
        notice("error", str(error))
