"""A file of late orders: what would be added, and the means to correct how it is read."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import pandas as pd
import streamlit as st

from crpso.dashboard.addresses import can_place, locator
from crpso.dashboard.data.choices import other_choices
from crpso.dashboard.data.column_choices import column_choices
from crpso.dashboard.data.draft import source_of
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.tables import stops_editor
from crpso.dashboard.data.waiting import show_obstacle
from crpso.dashboard.data.widgets import upload_button
from crpso.dashboard.notices import caption, notice, showing_errors
from crpso.dashboard.routes.state import RoutesState
from crpso.errors import InputError
from crpso.model import Customer, Problem
from crpso.readers.building.late_orders import orders_of
from crpso.readers.building.position_outliers import position_outliers
from crpso.readers.report import without_flags
from crpso.solvers.replanning.late_orders import new_orders, require_few
from crpso.views.text import counted, markdown_text

UPLOAD = "orders"
_CHOSEN = "routes-order-file"
_ROWS_IN_SIGHT = 5

Add = Callable[[Sequence[Customer], Sequence[str]], None]


def choose_file(state: RoutesState) -> None:
    def take(name: str, content: bytes) -> None:
        locate = locator(state.space) if can_place(state.space) else None
        _keep(read_like(source_of(state.space), name, content).choosing(locate=locate))

    upload_button(UPLOAD, "Upload orders", take)


def review_file(problem: Problem, add: Add, *, busy: bool) -> None:
    """A dialog, for as long as a file is chosen. `add` gets the new orders and the notes on them."""
    if source := st.session_state.get(_CHOSEN):
        title = markdown_text(f"Late orders from {source.name}")
        st.dialog(title, width="large", on_dismiss=lambda: _keep(None))(_review)(problem, source, add, busy)


def read_like(main: SourceFile | None, name: str, content: bytes) -> SourceFile:
    """With the choices made for the main list, if it has the same columns. Raises InputError if there is no table."""
    if main:
        same = replace(main.options, skip_bad_rows=False)
        for options in (same, replace(same, sheet=None, header_row=None, encoding=None)):
            with suppress(InputError):
                if _titles(source := SourceFile(name, content, options)) == _titles(main):
                    return source
    source = SourceFile(name, content)
    if not source.layout.table.rows:
        source.layout.require_position()
    return source


def orders_in(problem: Problem, source: SourceFile) -> tuple[list[Customer], list[str]]:
    """A file's new orders, with what was assumed about them."""
    listed = orders_of(source.layout, source.options, problem)
    orders, notes = new_orders(problem, listed)
    require_few(orders)
    known_doubts = position_outliers(problem)
    together = replace(problem, customers=(*problem.customers, *orders))
    doubts = [doubt for doubt in position_outliers(together) if doubt not in known_doubts]
    return orders, [*map(without_flags, [*doubts, *notes, *listed.notes]), *source.correction_notes]


def _review(problem: Problem, source: SourceFile, add: Add, busy: bool) -> None:
    try:
        orders, notes = orders_in(problem, source)
    except InputError as error:
        show_obstacle(source, error, _keep)
        _choices(source)
        return
    _table(replace(problem, customers=tuple(orders), pins=()))
    if notes:
        notice("info", "How the file was read:", notes)
    # Its key keeps it open while the table above changes.
    with st.expander("Columns and units", expanded=bool(source.options.columns), key="routes-order-columns"):
        _choices(source)
    with st.container(horizontal=True, vertical_alignment="center"):
        pressed = st.button(f"Add {counted(len(orders), 'order')}", type="primary", disabled=busy)
        waiting = "They can be added as soon as the work under way has ended. " * busy
        caption(f"{waiting}Each goes where it adds least. No other stop changes vehicle or order.")
    if pressed:
        _keep(None)
        with showing_errors():
            add(orders, notes)


def _choices(source: SourceFile) -> None:
    column_choices(source, _keep)
    other_choices(source, _keep, has_depot=False)


def _table(new: Problem) -> None:
    editor = stops_editor(new)
    shown = [name for name in editor.columns if name not in editor.hidden]
    st.dataframe(
        pd.DataFrame(map(editor.cells, new.customers), columns=shown),
        column_config=editor.columns,
        hide_index=True,
        height="content" if len(new.customers) <= _ROWS_IN_SIGHT else 225,
    )


def _keep(source: SourceFile | None) -> None:
    st.session_state[_CHOSEN] = source


def _titles(source: SourceFile) -> list[str]:
    return [column.title for column in source.layout.table.columns]
