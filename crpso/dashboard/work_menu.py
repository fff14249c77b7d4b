"""The menu on every page that says how work is kept, brings earlier work back, and clears it."""

import time

import streamlit as st

from crpso.dashboard import keeping
from crpso.dashboard.addresses import address_book
from crpso.dashboard.notices import notice
from crpso.dashboard.operator import operator
from crpso.dashboard.state import Workspace
from crpso.errors import CrpsoError
from crpso.store import History, Sweeps
from crpso.store.kept_work import MOST_EARLIER, Earlier
from crpso.store.set_ups import SetUps
from crpso.views.text import counted, markdown_text

_MENUS = "work-menus"
_TOLD = "work-trouble"


def work_menu(space: Workspace) -> None:
    _tell(space)
    label, icon = ("Not kept", "warning") if space.trouble else ("Your work", "inventory_2")
    # A new key closes the menu.
    key = f"work-menu-{st.session_state.get(_MENUS, 0)}"
    with st.container(key="work-menu"):
        menu = st.popover(label, icon=f":material/{icon}:", type="tertiary", key=key, on_change="rerun")
    if menu.open:
        with menu, st.container(width=380):
            _contents(space)


def _tell(space: Workspace) -> None:
    for news in list(space.news):
        st.toast(markdown_text(news), icon=":material/inventory_2:", duration=8)
        with space.lock:
            space.news[:] = [other for other in space.news if other != news]
    if space.trouble and st.session_state.get(_TOLD) != space.trouble:
        st.toast(markdown_text(space.trouble), icon=":material/warning:", duration="infinite")
    st.session_state[_TOLD] = space.trouble


def _contents(space: Workspace) -> None:
    assert space.disk is not None
    keeping.keep(space)
    if space.trouble:
        notice("warning", space.trouble)
    settings = operator()
    where = "the server" if settings.shared else "this computer"
    days = f"{settings.keep_days:g} day{'s' * (settings.keep_days != 1)}"
    st.markdown(f"This browser's data, settings and plan are kept on {where}, until {days} after your last visit.")
    if earlier := space.disk.earlier():
        st.caption(f"**Earlier work.** The last {MOST_EARLIER} lists that you replaced are kept for {days}.")
    for work in earlier:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"**{markdown_text(work.name)}**  \n:small[{_details(work)}]", width="stretch")
            st.button("Bring back", key=f"reopen-{work.slot}", on_click=_reopen, args=(space, work.slot))
    busy = any(job.active for job in list(space.jobs.values()))
    with st.expander("Clear my work"):
        st.caption("Deletes the data and plan on screen, and all earlier work. This cannot be undone.")
        st.checkbox("Also my saved runs, set-ups and remembered addresses", key="work-clear-all")
        st.button(
            "Yes, clear it", type="primary", on_click=_clear, args=(space,), disabled=busy,
            help="Stop what is running first" if busy else None,
        )  # fmt: skip


def _details(work: Earlier) -> str:
    minutes = int(time.time() - work.saved) // 60
    units = ((minutes // 1440, "day"), (minutes // 60, "hour"), (minutes, "minute"))
    ago = next((f"{counted(count, unit)} ago" for count, unit in units if count > 0), "just now")
    return markdown_text(f"{work.summary} · {ago}")


def _reopen(space: Workspace, slot: str) -> None:
    try:
        keeping.reopen(space, slot)
    except CrpsoError as error:
        space.news.append(str(error))
    _close()


def _clear(space: Workspace) -> None:
    try:
        keeping.clear(space)
        if st.session_state.get("work-clear-all"):
            _delete_saved(space)
        space.news.append("Your work is cleared.")
    except CrpsoError as error:
        space.news.append(str(error))
    _close()


def _delete_saved(space: Workspace) -> None:
    address_book(space).forget()
    SetUps(space.owner).clear()
    history, sweeps = History(space.owner), Sweeps(space.owner)
    if runs := history.runs():
        history.delete(*(run.id for run in runs))
    for sweep in sweeps.all():
        sweeps.delete(sweep.id)


def _close() -> None:
    st.session_state[_MENUS] = st.session_state.get(_MENUS, 0) + 1
