"""Which rows are depots, and which depot a cell names."""

from collections.abc import Sequence
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Coordinates, Depot
from crpso.readers.building import row_types, side_files
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.table import Column
from crpso.readers.columns.vocabulary import unaccented
from crpso.readers.options import ReadOptions
from crpso.readers.report import BadCell, BadCellsError, Report, listed, quoted
from crpso.readers.rows.parsed_rows import Entries, Entry

TYPED_ID = "depot"


def take_all_depots(
    rows: list[Entry], layout: Layout, entries: Entries, options: ReadOptions, report: Report
) -> list[Depot]:
    """From the list, a second file or the options. The depots' rows are removed from `rows`."""
    coordinates: Coordinates = entries.coordinates
    typed = side_files.typed_position(options.depot, coordinates)
    source = None if typed or isinstance(options.depot, tuple) else options.depot
    ids = {label for row in rows for label in (row.id, row.name)}
    sheet = layout.side_sheets.get("depot") if options.depot is None and options.depot_row not in ids else None
    for_main = replace(options, depot=(0, 0), depot_row=None) if source is not None or sheet else options
    found = row_types.take_depots(rows, for_main, coordinates == "planar", report)
    if found and (typed or source is not None or sheet):
        report.note(f"The depot that was given takes the place of {found[0].label}.")
    if (apart := source if source is not None else sheet) is not None:
        found = side_files.read_depots(apart, coordinates, options, report)
    depots = row_types.depots_of(found, report)
    if not typed and not depots and entries.origin and coordinates == "geographic":
        typed = entries.origin
        report.note("All orders come from one position, so that is the depot (--depot).")
    if typed:
        return [replace(depots[0], x=typed[0], y=typed[1]) if depots else Depot(id=TYPED_ID, x=typed[0], y=typed[1])]
    return depots


def depot_ids(
    column: Column, named: Sequence[str | None], depots: Sequence[Depot], who: str, report: Report
) -> dict[str | None, str]:
    """The id of the depot that each text names, by its id or its name. `column` holds the texts."""
    known = {unaccented(label): depot.id for depot in depots[::-1] for label in (depot.name, depot.id) if label}
    texts = [text for text in dict.fromkeys(named) if text]
    exact = {depot.id for depot in depots}
    ids: dict[str | None, str] = {t: t if t in exact else known[unaccented(t)] for t in texts if unaccented(t) in known}
    unknown = [text for text in texts if text not in ids]
    if not unknown:
        return ids
    if not depots or (len(depots) == 1 and depots[0].id == TYPED_ID and not depots[0].name and not ids):
        if len(unknown) > 1:
            report.note(
                f"{quoted(column.title)} names {listed([quoted(text) for text in unknown])}, but no row or file gives "
                f"those depots, so all {who} start from one. To keep them apart, list the depots (--depot FILE)."
            )
        return {}
    choices = listed([quoted(depot.id) for depot in depots], 10)
    problem = f"is not a depot. Choose from {choices}, or add a row for it"
    cells: list[BadCell] = [column.bad(index, problem) for index, cell in enumerate(column.cells) if cell in unknown]
    raise BadCellsError(cells) if cells else InputError(f"There is no depot {quoted(unknown[0])}.")


def with_their_depots(
    rows: list[Entry], layout: Layout, depots: Sequence[Depot], options: ReadOptions, report: Report
) -> None:
    """Turn what the orders' rows call their depots into ids."""
    if not (column := layout.roles.get("depot")):
        return
    wanted = {row.row for row in rows}
    cells = [cell if row in wanted else "" for row, cell in zip(column.rows, column.cells, strict=True)]
    named = [row.rules.get("depot") for row in rows]
    try:
        ids = depot_ids(replace(column, cells=cells), named, depots, "orders", report)
    except BadCellsError as error:
        bad = {cell.row for cell in error.cells}
        if not options.skip_bad_rows or bad >= wanted:
            raise
        report.note(f"Left out as asked, because their depot is not known: rows {listed(sorted(bad), 100)}.")
        rows[:] = [row for row in rows if row.row not in bad]
        with_their_depots(rows, layout, depots, options, report)
        return
    for row in rows:
        text = row.rules.pop("depot", None)
        if len(depots) > 1 and text:
            row.rules["depot"] = ids[text]
        elif text:
            row.extra[column.title] = text  # with one depot, it is no rule
