"""A list whose addresses are not all placed: looking them up, and the review of those that are not certain."""

from dataclasses import dataclass, field

import streamlit as st

from crpso.dashboard.data.address_sources import source_choices
from crpso.dashboard.data.placing import correct, leave_out_unplaced, take_back
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.supplies import clicked_point, position_of
from crpso.dashboard.data.widgets import changing
from crpso.dashboard.maps import map_event, show_map
from crpso.dashboard.notices import caption
from crpso.dashboard.state import Workspace
from crpso.geocoding import Answer, Point, Suggestion
from crpso.model import Problem
from crpso.readers.report import quoted, rows_named
from crpso.travel import GreatCircles
from crpso.views.map_shapes import Dot, Layer
from crpso.views.route_map import route_map
from crpso.views.text import counted, markdown_text

_MAP = "data-review-map"
_SUGGESTED = "#d55e00"


@dataclass
class _Review:
    """`address` is the one on screen, and `settled` those that were placed by hand, in order."""

    address: str = ""
    settled: list[str] = field(default_factory=list)


def address_review(space: Workspace, source: SourceFile) -> None:
    review, unplaced = space.page_state(_Review), source.unplaced
    review.settled = [address for address in review.settled if address in source.addresses and address not in unplaced]
    event, offers = map_event(_MAP), source.answers.get(review.address, Answer()).suggestions
    if event and review.address in unplaced:
        offer = next((offer for n, offer in enumerate(offers) if (event.kind, event.id) == ("dot", str(n))), None)
        _settle(space, source, offer.point if offer else clicked_point(event, geographic=True))
    if review.address not in unplaced:
        review.address = unplaced[0]
    placed = len(source.addresses) - len(unplaced)
    looked_up = any(address in source.answers for address in unplaced)
    by_hand = looked_up or isinstance(source.so_far, Problem)

    with st.container(key="data-body"):
        left, right = st.columns([6, 6])
    with left, st.container(gap="xsmall"):
        count = counted(len(unplaced), "address", "addresses")
        if looked_up:
            st.markdown(f"**Check {count}.** {placed:,} of {len(source.addresses):,} are placed for certain.")
        else:
            st.markdown(f"**{count.capitalize()} to place.** Only a certain match is taken, and you check the rest.")
        unasked = any(address not in source.answers for address in unplaced)
        with st.container(border=True) if unasked else st.expander("Look them up elsewhere"):
            source_choices(space, source)
        with st.container(gap="xsmall"):
            if by_hand:
                _one_address(space, source, review)
    with right:
        if by_hand:
            _map(source, source.answers.get(review.address, Answer()).suggestions)


def _one_address(space: Workspace, source: SourceFile, review: _Review) -> None:
    unplaced, key = source.unplaced, f"data-review-{source.serial}"
    review.address = address = st.selectbox("Address", unplaced, unplaced.index(review.address), key=key)
    answer = source.answers.get(address, Answer(doubt="has not been looked up"))
    rows = [row for row, text in source.unplaced_rows.items() if text == address]
    where = f" in {rows_named(rows)}" if rows else ""
    remedy = "Accept a suggestion, or click" if answer.suggestions else "Click"
    caption(f"The address{where} {answer.doubt}. {remedy} its place on the map.")
    for number, offer in enumerate(answer.suggestions, 1):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(f"**{number}** &nbsp; {markdown_text(offer.label)}", width="stretch")
            accepted = st.button(
                "Accept", key=f"{key}-{address}-{number}", type="primary" if number == 1 else "secondary"
            )
        if accepted:
            _settle(space, source, offer.point)
    with st.form(f"{key}-{address}-typed", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = st.text_input("Or write it another way, or as latitude, longitude", address)
        tried = st.form_submit_button("Try this")
    if tried:
        with changing():
            _settle(space, source, position_of(space, typed, geographic=True))
    with st.container(horizontal=True, gap="small"):
        leave = f"Leave out the {counted(len(source.unplaced_rows), 'row')} with no place"
        can_leave = source.unplaced_rows and isinstance(source.so_far, Problem)
        left_out = st.button(leave, type="tertiary", icon=":material/playlist_remove:", disabled=not can_leave)
        last = review.settled[-1] if review.settled else ""
        hint = markdown_text(f"Check {quoted(last)} again") if last else None
        undone = st.button("Undo", type="tertiary", icon=":material/undo:", disabled=not last, help=hint)
    if left_out:
        with changing():
            leave_out_unplaced(space, source)
    if undone:
        with changing():
            review.address = review.settled.pop()
            take_back(space, source, review.address)


def _settle(space: Workspace, source: SourceFile, point: Point) -> None:
    review = space.page_state(_Review)
    with changing():
        correct(space, source, review.address, point)
        review.settled.append(review.address)


def _map(source: SourceFile, offers: tuple[Suggestion, ...]) -> None:
    problem = source.so_far
    if not isinstance(problem, Problem):
        problem = Problem(customers=(), coordinates="geographic", travel=GreatCircles())
    dots = [Dot(offer.point, _SUGGESTED, 8, str(n + 1), id=str(n), tip=offer.label) for n, offer in enumerate(offers)]
    layers = [Layer("Suggestions", dots)] if dots else []
    scene = route_map(problem, layers=layers, focus=[offer.point for offer in offers])
    show_map(scene, _MAP, height=460, events=("map", "dot", "stop", "depot", "yard"))
