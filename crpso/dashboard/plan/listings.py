"""Short lists under the curve: what stands in a plan's way, and where a plan falls short."""

import html
from collections import defaultdict
from collections.abc import Mapping, Sequence

import streamlit as st

from crpso.model import Plan, Problem
from crpso.model.diagnosis import impossible_stops, shortages
from crpso.model.ranking import short_of_margin
from crpso.model.units import format_duration
from crpso.views.text import counted

MOST_LISTED = 200


def list_obstacles(problem: Problem) -> bool:
    """Says whether there was anything to list."""
    impossible = _by_reason(problem, impossible_stops(problem))
    obstacles = [*(("", sentence) for sentence in shortages(problem)), *impossible]
    _listing("Not every stop can be served", obstacles, "alert")
    _listing("How the file was read", [("", note) for note in problem.notes])
    return bool(obstacles or problem.notes)


def list_shortcomings(plan: Plan) -> None:
    problem, clock = plan.problem, plan.problem.geographic
    reasons = _by_reason(problem, {stop.id: stop.reason for stop in plan.unserved})
    _listing(f"{counted(len(plan.unserved), 'stop')} unserved", reasons, "alert")
    if tight := sorted(short_of_margin(plan), key=lambda visit: visit.spare):
        names = [f"{v.customer.label} ({format_duration(max(0, v.spare), clock)})" for v in tight[:MOST_LISTED]]
        title = f"{counted(len(tight), 'stop')} with less than {format_duration(problem.margin, clock)} to spare"
        _listing(title, [("", ", ".join(names + ["…"] * (len(tight) > MOST_LISTED)))], "brief")


def _by_reason(problem: Problem, reasons: Mapping[str, str]) -> list[tuple[str, str]]:
    """The names of the stops that share each reason."""
    names = defaultdict(list)
    for stop, reason in reasons.items():
        names[reason].append(problem.customer_by_id[stop].label)
    return [(", ".join(labels), reason) for reason, labels in names.items()]


def _listing(title: str, items: Sequence[tuple[str, str]], style: str = "") -> None:
    if not items:
        return
    lines = [f"<li><b>{html.escape(names)}</b> {html.escape(text)}</li>" for names, text in items[:MOST_LISTED]]
    if len(items) > MOST_LISTED:
        lines.append(f"<li>and {len(items) - MOST_LISTED:,} more</li>")
    st.html(f'<div class="listing {style}"><h2>{title}</h2><ul tabindex="0">{"".join(lines)}</ul></div>')
