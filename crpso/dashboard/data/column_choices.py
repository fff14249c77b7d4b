"""Lets the user say what each column of the list, or of the fleet, is."""

from collections.abc import Mapping
from typing import NamedTuple

import streamlit as st

from crpso.dashboard.data.choices import Use, read_again
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.notices import caption
from crpso.readers.columns.column_roles import ROLES, SKILL, role_title
from crpso.readers.columns.fleet_roles import FLEET_ROLES
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in
from crpso.readers.columns.role_assignment import displaced_by
from crpso.readers.columns.table import Column, Roles
from crpso.views.text import markdown_text

MOST_COLUMNS_SHOWN = 120
_UNUSED = "unused"
_IN_ONE_CELL = {role: f"{ROLES[role]}, in one cell" for role in ("position", "window", "window2")}


class _Table(NamedTuple):
    """`option` is the field of `ReadOptions` that holds its choices."""

    key: str
    option: str
    titles: Mapping[str, str]
    columns: list[Column]
    roles: Roles


def column_choices(source: SourceFile, use: Use) -> None:
    _choices(source, use, _Table("data", "columns", ROLES | _IN_ONE_CELL, source.layout.table.columns, source.roles))


def fleet_column_choices(source: SourceFile, use: Use) -> None:
    if fleet := source.fleet_layout:
        _choices(source, use, _Table("data-fleet", "fleet_columns", FLEET_ROLES, fleet.table.columns, fleet.roles))


def _choices(source: SourceFile, use: Use, table: _Table) -> None:
    with st.container(key=f"{table.key}-columns", horizontal=True, gap="xsmall"):
        for column in table.columns[:MOST_COLUMNS_SHOWN]:
            _column(source, use, table, column)
    if len(table.columns) > MOST_COLUMNS_SHOWN:
        st.caption(f"Only the first {MOST_COLUMNS_SHOWN} of {len(table.columns)} columns are shown.")


def _column(source: SourceFile, use: Use, table: _Table, column: Column) -> None:
    roles = {role: other.number for role, other in table.roles.items()}
    role = next((role for role, number in roles.items() if number == column.number), _UNUSED)
    name = measure_in(column.header).name or column.title.casefold()
    named = [*[FURTHER_LOAD + name] * (name not in ("demand", "volume")), SKILL + column.title.casefold()]
    titles = {_UNUSED: "not used", **table.titles}
    titles |= {other: role_title(other) for other in (*named, role) if other not in titles}
    with st.container(key=f"{table.key}-column-{column.number}-{'unused' if role == _UNUSED else 'used'}", gap=None):
        chosen = st.selectbox(
            markdown_text(column.title[:60]),
            list(titles),
            list(titles).index(role),
            lambda role: titles[role] if role in ("x", "y") else titles[role][0].upper() + titles[role][1:],
            key=f"{table.key}-role-{column.number}-{source.serial}",
        )
        caption(" · ".join(" ".join(cell[:40].split()) for cell in column.sample[:3]) or "(empty)")
    if chosen != role:
        # Every role is fixed, so that one choice never moves another column.
        kept = {other: n for other, n in roles.items() if n != column.number and other not in displaced_by({chosen})}
        columns = dict.fromkeys([*table.titles, *roles]) | kept | ({} if chosen == _UNUSED else {chosen: column.number})
        ignore = [title for title in source.options.ignore or () if title != column.title]
        ignore += [column.title] * (chosen == _UNUSED)
        read_again(use, source.choosing(ignore=tuple(ignore), **{table.option: columns}))
