"""Which kept set-up a new list gets."""

from contextlib import suppress
from dataclasses import replace

from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.model import Problem
from crpso.store.set_ups import SetUp, SetUps


def with_kept_choices(space: Workspace, source: SourceFile) -> SourceFile:
    """A new list with the last used set-up that knows its columns, if there is one."""
    for set_up in SetUps(space.owner).all()[0]:
        if chosen := with_choices_of(source, set_up):
            return replace(chosen, set_up=set_up)
    return source


def with_last_set_up(space: Workspace, source: SourceFile) -> SourceFile:
    """A list with other columns gets the last used set-up only if it has no depot of its own."""
    problem = source.outcome
    if source.set_up or not isinstance(problem, Problem) or problem.depot:
        return source
    fitting = (set_up for set_up in SetUps(space.owner).all()[0] if set_up.day.coordinates == problem.coordinates)
    completed = (replace(source, set_up=set_up) for set_up in fitting)
    return next((each for each in completed if isinstance(each.outcome, Problem)), source)


def with_choices_of(source: SourceFile, set_up: SetUp) -> SourceFile | None:
    for options in (set_up.options, replace(set_up.options, sheet=None, header_row=None, encoding=None)):
        with suppress(InputError):
            chosen = replace(source, options=options)
            if set_up.headers and set(set_up.headers) <= {column.title for column in chosen.layout.table.columns}:
                return chosen
    return None
