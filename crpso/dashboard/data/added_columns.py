"""A table shows only the rules that the data uses. This menu adds the column for another."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from crpso.dashboard.data.editors import Editor
from crpso.dashboard.data.tables import addable, load_column
from crpso.dashboard.state import Workspace
from crpso.views.text import markdown_text


@dataclass
class _Added:
    problem: str = ""
    keys: list[str] = field(default_factory=list)


def added_columns(space: Workspace) -> list[str]:
    """Another list starts with none."""
    added = space.page_state(_Added)
    if added.problem != space.problem.name:
        added.problem, added.keys = space.problem.name, []
    return added.keys


def add_column_menu(space: Workspace, kind: type, editor: Editor[Any]) -> None:
    added = added_columns(space)
    key = f"data-add-{editor.part}-{len(added)}"  # a new key closes the menu

    def add_load() -> None:
        if (measure := st.session_state[f"{key}-measure"].strip()) and measure.lower() not in ("demand", "volume"):
            added.append(load_column(measure))

    with st.popover("Add a rule", icon=":material/add:", key=key), st.container(key="data-rules", width=460, gap=None):
        with st.form(f"{key}-load", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            hint = "Another load, such as pallets"
            st.text_input(hint, placeholder=hint, max_chars=30, key=f"{key}-measure", label_visibility="collapsed")
            st.form_submit_button("Add load", on_click=add_load)
        # A column of depots comes by itself, with the second depot.
        for rule in (rule for rule in addable(kind, editor) if rule.unit != "depot"):
            label = f"**{markdown_text(rule.label)}** · :gray[{markdown_text(rule.help)}]"
            st.button(label, key=f"{key}-{rule.name}", type="tertiary", on_click=added.append, args=(rule.name,))
