"""Keeps the day's set-up under a name, and puts a kept one to use."""

from dataclasses import replace

import streamlit as st

from crpso.dashboard.data.distances import last_estimate
from crpso.dashboard.data.draft import adopt, source_of
from crpso.dashboard.data.set_up_matching import with_choices_of
from crpso.dashboard.data.set_ups import set_up_of, with_set_up
from crpso.dashboard.data.widgets import changing
from crpso.dashboard.notices import caption
from crpso.dashboard.plan_changes import edit_problem
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.store.set_ups import SetUp, SetUps
from crpso.travel import Matrices
from crpso.views.text import counted, markdown_text

_MENUS = "data-set-up-menus"
_PARTS = ("depot", "other_depots", "yards", "fleet", "end", "aim", "margin")


def use_set_up(space: Workspace, set_up: SetUp | None) -> None:
    """In place of the depots, yards and fleet on screen. None goes back to what the list itself gives."""
    source = source_of(space)
    if source:
        source = replace(source, by_hand=None)
        if set_up:
            source = with_choices_of(source, set_up) or source.choosing(
                fleet=None, fleet_columns=None, fleet_units=None
            )
        if set_up and set_up.day.coordinates != space.problem.coordinates:
            with_set_up(space.problem, set_up, overrule=True)  # which says why not
        renewed = [*_PARTS, *["travel"] * (not isinstance(space.problem.travel, Matrices))]
        adopt(space, replace(source, set_up=set_up, set_up_overrules=True), again=True, renewed=renewed)
    elif set_up:
        edit_problem(space, with_set_up(space.problem, set_up, overrule=True))
    if set_up:
        SetUps(space.owner).note_use(set_up.name)


def keep_set_up(space: Workspace, name: str) -> None:
    problem, source = replace(space.problem, travel=last_estimate(space)), source_of(space)
    if not (problem.depot or problem.fleet):
        raise InputError("There is nothing to keep yet. Give the depot and the fleet first.")
    read_as = (source.layout.table.columns, source.options) if source else ()
    SetUps(space.owner).save(set_up_of(name, problem, *read_as))


def set_up_menu(space: Workspace) -> None:
    key = f"data-set-ups-{st.session_state.get(_MENUS, 0)}"  # a new key closes the menu
    with st.popover("Set-ups", icon=":material/bookmarks:", key=key), st.container(width=440, gap="xsmall"):
        st.caption(
            "A set-up keeps the depots, yards, fleet, column choices, speed, aim and margin. "
            "The next list that you upload gets them by itself."
        )
        source, (set_ups, unreadable) = source_of(space), SetUps(space.owner).all()
        in_use = source.set_up.name if source and source.set_up else ""
        for number, set_up in enumerate(set_ups):
            _row(space, set_up, f"{key}-{number}", set_up.name == in_use)
        if unreadable:
            caption(f"{counted(unreadable, 'set-up')} cannot be opened: damaged, or saved by a newer crpso.")
        with st.form(f"{key}-form", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            name = st.text_input("Keep today's set-up as", in_use, placeholder="such as Weekdays", max_chars=60)
            pressed = st.form_submit_button("Keep", type="primary")
        if pressed:
            with changing():
                keep_set_up(space, name)
                space.news.append(f"The set-up {name.strip()} is kept.")
                _close()
        if in_use and st.button("Do without a set-up for this list", type="tertiary"):
            with changing():
                use_set_up(space, None)
                _close()


def _row(space: Workspace, set_up: SetUp, key: str, in_use: bool) -> None:
    day = set_up.day
    counts = ((day.depots, "depot"), (day.yards, "yard"), (day.vehicles, "vehicle"))
    details = " · ".join([*(counted(len(things), noun) for things, noun in counts if things), *["in use"] * in_use])
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{markdown_text(set_up.name)}**  \n:small[{details}]", width="stretch")
        use = st.button("Use", key=f"{key}-use")
        delete = st.button("Delete", key=f"{key}-delete", type="tertiary")
    if use:
        with changing():
            use_set_up(space, set_up)
            _close()
    if delete:
        with changing():
            SetUps(space.owner).delete(set_up.name)


def _close() -> None:
    st.session_state[_MENUS] = st.session_state.get(_MENUS, 0) + 1
