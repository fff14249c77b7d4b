"""Brings a file into the workspace: a list, an instance, or a plan that was saved as JSON."""

from contextlib import suppress

from crpso.dashboard.data.draft import adopt, discard_waiting, source_of, waiting_file
from crpso.dashboard.data.placing import with_known_addresses
from crpso.dashboard.data.questions import open_questions
from crpso.dashboard.data.set_up_matching import with_kept_choices
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.state import Workspace, workspace
from crpso.errors import InputError
from crpso.exports import is_saved_plan, load
from crpso.readers.columns.column_sniffing import holds_numbers
from crpso.readers.report import ColumnsNeededError, without_flags

_LINES_SHOWN = 4


def load_upload(name: str, content: bytes) -> bool:
    """For other pages. Says whether the file needs the user's help on the Data page. A bad one raises InputError."""
    space = workspace()
    open_file(space, name, content)
    waiting = waiting_file(space)
    if waiting and not waiting.unplaced and not _has_columns_to_choose(waiting):
        lines = without_flags(str(waiting.outcome)).splitlines()
        shown = lines[:_LINES_SHOWN] + ["…"] * (len(lines) > _LINES_SHOWN)
        raise InputError("\n".join([*shown, "The Data page shows the file, and lets you correct it."]))
    doubts = [question for question in open_questions(space) if question.topic != "service"]
    return bool(waiting or space.problem.missing or doubts)


def open_file(space: Workspace, name: str, content: bytes) -> None:
    """Raises InputError where there is no table to correct."""
    discard_waiting(space)
    if is_saved_plan(content):
        result = load(content, name)
        space.set_aside()
        space.set_result(result)
        return
    source = with_kept_choices(space, SourceFile(name, content))
    try:
        table = source.layout.table
        if not table.rows and not table.misfits and len(source.layout.sheets) < 2:
            source.layout.require_position()
    except InputError as error:
        raise InputError(without_flags(str(error))) from None
    adopt(space, with_known_addresses(space, source))


def yard_split() -> int | None:
    """How many of the last rows are yards, or None where the problem is not a Solomon or VRPLIB instance."""
    space = workspace()
    source = None if space.problem.geographic else source_of(space)
    with suppress(InputError):
        if source and source.layout.is_benchmark:
            return len(space.problem.yards)
    return None


def set_yard_split(count: int) -> None:
    space = workspace()
    if source := source_of(space):
        changed = source.choosing(yards=count)
        if isinstance(changed.outcome, InputError):
            raise InputError(without_flags(str(changed.outcome)))
        adopt(space, changed, again=True)


def _has_columns_to_choose(source: SourceFile) -> bool:
    numeric = sum(map(holds_numbers, source.layout.table.columns))
    return isinstance(source.outcome, ColumnsNeededError) and numeric >= 2
