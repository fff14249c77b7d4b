"""An editable table of one part of the problem, whose changes apply as soon as they make sense."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from crpso.dashboard.data.draft import edit
from crpso.dashboard.notices import notice
from crpso.dashboard.state import Workspace
from crpso.errors import InputError

Item = TypeVar("Item")
Cells = dict[str, Any]

_ROW_PIXELS = 30
_serials = count()


@dataclass(frozen=True)
class Editor(Generic[Item]):
    """`item` makes one from a row's changed cells, and from the one that the row showed (None for a new row)."""

    part: str
    columns: Mapping[str, Any]
    cells: Callable[[Item], Cells]
    item: Callable[[Cells, Item | None], Item]
    hidden: Collection[str] = ()


@dataclass
class _Opened:
    """The editor keeps its first rows and its key while it makes the changes itself, and so keeps its place."""

    key: str
    first: Sequence[Any]
    frame: pd.DataFrame
    latest: Sequence[Any]
    shown: list[str]
    refusal: str = ""


def show_editor(space: Workspace, editor: Editor[Item], most_rows: int) -> None:
    items, name = getattr(space.problem, editor.part), f"data-editor-{editor.part}"
    opened, shown = st.session_state.get(name), [key for key in editor.columns if key not in editor.hidden]
    is_current = opened and opened.latest == items and opened.shown == shown
    if opened is None or not is_current or opened.key not in st.session_state:
        opened = st.session_state[name] = _Opened(
            f"{name}-{next(_serials)}", items, _frame(editor, items), items, shown
        )

    def apply() -> None:
        try:
            edit(space, **{editor.part: edited(editor, opened.first, st.session_state[opened.key])})
            opened.latest, opened.refusal = getattr(space.problem, editor.part), ""
        except InputError as error:
            opened.refusal = f"Not applied yet. {error}"

    with st.container(key="data-refusal"):
        if opened.refusal:
            notice("warning", opened.refusal)
    st.data_editor(
        opened.frame,
        key=opened.key,
        on_change=apply,
        column_config=editor.columns,
        column_order=shown,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=_ROW_PIXELS,
        height="content" if len(items) < most_rows else _ROW_PIXELS * (most_rows + 1) + 8,
    )


def edited(editor: Editor[Item], items: Sequence[Item], changes: Mapping[str, Any]) -> tuple[Item, ...]:
    """`changes` is the data editor's state. Cells that were not touched keep their exact values."""
    deleted = set(changes["deleted_rows"])
    rows: list[tuple[Cells, Item | None]] = [
        (changes["edited_rows"].get(index, {}), item) for index, item in enumerate(items) if index not in deleted
    ]
    added = [cells for cells in changes["added_rows"] if any(value is not None for value in cells.values())]
    rows += [(cells | {"row": row}, None) for row, cells in enumerate(added, len(items) + 1)]
    result = []
    for number, (cells, item) in enumerate(rows, 1):
        try:
            result.append(editor.item(cells, item) if cells or item is None else item)
        except InputError as error:
            raise InputError(f"Row {number}: {error}") from None
    return tuple(result)


def _frame(editor: Editor[Item], items: Sequence[Item]) -> pd.DataFrame:
    frame = pd.DataFrame([editor.cells(item) for item in items], columns=list(editor.columns))
    numeric = {name: column["type_config"]["type"] == "number" for name, column in editor.columns.items()}
    return frame.astype({name: "float64" if is_number else "string" for name, is_number in numeric.items()})
