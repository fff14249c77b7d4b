"""Files to fill in, with a column for each field that the model declares."""

from crpso.model.fields import fields_of

_NOT_ONE_COLUMN = ("coordinate", "windows", "loads", "other")


def column_names(kind: type) -> list[str]:
    """The fields that a column of the same name gives."""
    return [name for name, field in fields_of(kind).items() if field.unit not in _NOT_ONE_COLUMN]


def with_optional_columns(table: str, kind: type) -> str:
    """They come last and empty, so the table reads as it did."""
    header, *rows = table.splitlines()
    added = [name for name in column_names(kind) if name not in header.split(",")]
    return "".join(f"{line}\n" for line in (",".join([header, *added]), *(row + "," * len(added) for row in rows)))
