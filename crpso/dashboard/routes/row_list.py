"""A table whose rows can be chosen. `st.dataframe` cannot scroll to a row that was chosen on the map."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypedDict

import streamlit as st

from crpso.exports.table import Table
from crpso.views.palette import route_colour

_SCRIPT = Path(__file__).with_name("row_list.js").read_text(encoding="utf-8")
_STYLE = Path(__file__).with_name("row_list.css").read_text(encoding="utf-8")


class Look(TypedDict, total=False):
    """A click on the row chooses its `stop`, or else its `vehicle`."""

    vehicle: int | None
    stop: str | None
    chosen: bool
    broken: bool
    flagged: list[str]  # the keys of cells that deserve a look


def show_rows(
    table: Table,
    look: Callable[[dict[str, Any]], Look],
    on_choose: Callable[[int | None, str | None], None],
    *,
    key: str,
    height: int,
) -> None:
    """A click on a chosen row calls `on_choose` with its vehicle alone, or with nothing if it has no stop."""

    def clicked() -> None:
        if choice := st.session_state[key].get("choice"):
            on_choose(choice.get("vehicle"), choice.get("stop"))

    data = {
        "height": height,
        "columns": [
            {"title": title, "key": column.key, "kind": column.kind}
            for title, column in zip(table.titles, table.columns, strict=True)
        ],
        "rows": [{**look(row), "cells": _cells(table, row)} for row in table.rows],
    }
    component = st.components.v2.component("crpso_row_list", js=_SCRIPT, css=_STYLE, isolate_styles=False)
    component(key=key, data=data, on_choice_change=clicked)


def _cells(table: Table, row: dict[str, Any]) -> list[Any]:
    """Text, or for vehicles a list of (number, colour)."""
    cells: list[Any] = []
    for column in table.columns:
        value = table.shown(row, column)
        if value is None:
            cells.append("")
        elif column.key in ("vehicle", "vehicles"):
            cells.append([(int(number), route_colour(int(number))) for number in str(value).split(",")])
        elif column.kind == "distance" or (column.kind in ("time", "minutes", "hours") and not table.geographic):
            cells.append(f"{row[column.key]:,.1f}")
        else:
            cells.append(table.text(row, column))
    return cells
