"""The rows that a status takes out of the day: delivered or cancelled orders, and vehicles that are not available."""

from crpso.readers.columns.column_roles import STOP_WORDS
from crpso.readers.columns.column_sniffing import is_flag
from crpso.readers.columns.table import Column
from crpso.readers.columns.words import UNKNOWN, terms_of
from crpso.readers.formats.cells import is_blank
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Choice, Question
from crpso.readers.report import ColumnsNeededError, Report, listed, quoted, rows_named
from crpso.readers.values.cell_words import is_left_out, parse_flag

_MOST_ASKED = 12


def tells_status(column: Column) -> bool:
    """Under a header that does not say status: Cancelled over yes and no, or statuses under a word we do not know."""
    if is_flag(column):
        return _yes_is_out(column) is not None
    verdicts = [is_left_out(cell) for cell in set(column.sample)]
    unnamed = {term.meaning for term in terms_of(column.header)} <= {UNKNOWN}
    return unnamed and None not in verdicts and len(set(verdicts)) == 2


def rows_left_out(column: Column, options: ReadOptions, report: Report, *, of_fleet: bool) -> set[int]:
    values = [cell for cell in dict.fromkeys(column.cells) if not is_blank(cell)]
    yes_is_out = _yes_is_out(column) if is_flag(column) else None
    verdicts = {cell: is_left_out(cell) if yes_is_out is None else parse_flag(cell) == yes_is_out for cell in values}
    for answers, verdict in ((options.keep, False), (options.leave_out, True)):
        said = {answer.strip().casefold() for answer in answers or ()}
        verdicts |= {cell: verdict for cell in values if cell.casefold() in said}
    flag, what = ("--fleet-column", "vehicles") if of_fleet else ("--column", "orders")
    title, out = quoted(column.title), listed([quoted(cell, 30) for cell in values if verdicts[cell]])

    rows = [row for row, cell in zip(column.rows, column.cells, strict=True) if verdicts.get(cell)]
    if rows and len(rows) == len(column.rows):
        raise ColumnsNeededError(
            f"In every row, {title} is {out}, so no {what} are left. "
            f"To plan them all the same, do not use that column ({flag} status=none)."
        )
    if rows:
        report.note(f"The {what} whose {title} is {out} are left out: {rows_named(rows, 20)} (--keep VALUE).")
    unknown = [str(cell) for cell, verdict in verdicts.items() if verdict is None]
    if unknown:
        shown = listed([quoted(cell, 30) for cell in unknown])
        note = f"The {what} whose {title} is {shown} are planned. Should any be left out (--leave-out VALUE)?"
        choices = [Choice("Plan them", {"keep": tuple(unknown)})]
        choices += [Choice(f"Leave out {quoted(cell, 30)}", {"leave_out": (cell,)}) for cell in unknown[:_MOST_ASKED]]
        report.ask(Question("status", note, tuple(choices), column.title, tuple(unknown[:3]), of_fleet))
    return set(rows)


def _yes_is_out(column: Column) -> bool | None:
    terms = [term for term in terms_of(column.header) if term.meaning not in STOP_WORDS | {"vehicle"}]
    if terms and all(term.meaning in ("available", "filler") for term in terms) and terms[-1].meaning == "available":
        return False
    if [term.word for term in terms] == ["availability"]:
        return False
    verdict = is_left_out(" ".join(term.word for term in terms if term.word != "is"))
    # No under Confirmed or Planned may only mean not yet.
    return True if verdict else False if verdict is False and "service" in (term.meaning for term in terms) else None
