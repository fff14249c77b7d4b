"""Tells the user of each role that was a guess, or that had a rival."""

from crpso.readers.columns.column_roles import (
    POSITION_ROLES,
    SURE,
    role_title,
)
from crpso.readers.columns.role_candidates import Candidate, is_understood
from crpso.readers.columns.table import Roles
from crpso.readers.questions import Choice, Question
from crpso.readers.report import Report, quoted


def note_doubts(own: Roles, roles: Roles, candidates: list[Candidate], guessed: list[str], report: Report) -> None:
    """`own` are the roles that nobody chose."""
    scores = {(role, column): score for score, role, column in candidates}
    for role, column in own.items():
        if role in ("id", "name") or (
            role not in guessed and scores.get((role, column), SURE) >= 9 and is_understood(column)
        ):
            continue
        if role in guessed or (role, column) in scores:
            why = ", going by its values" * (role in guessed)
            note = f"{quoted(column.title)} was read as the {role_title(role)}{why} (--column {role}=HEADER)."
            if role in POSITION_ROLES[0] or role in ("position", "type", "x", "y"):
                report.note(note)
                continue
            choices = (
                Choice(role_title(role).capitalize(), {"columns": {role: column.number}}),
                Choice("Not a rule", {"ignore": (column.title,)}),
            )
            report.ask(Question("column", note, choices, column.title, column.first_values))
    if set(guessed) >= set(POSITION_ROLES[0]):
        latitude, longitude = roles["latitude"], roles["longitude"]
        note = (
            f"The headers do not say which is the latitude. {quoted(latitude.title)} was taken, "
            "so check on the map that the stops are in the right place (--swap)."
        )
        orders = tuple(
            Choice(label, {"columns": {"latitude": first.number, "longitude": second.number}, "swap": False})
            for label, first, second in (("It is right", latitude, longitude), ("Swap them", longitude, latitude))
        )
        report.ask(Question("order", note, orders, latitude.title, latitude.first_values))
    for score, role, column in candidates:
        if role in own and role not in ("id", "name") and column not in roles.values() and score >= 6 and column.sample:
            used, other = quoted(roles[role].title), quoted(column.title)
            report.note(f"The {role_title(role)} is read from {used}, not from {other} (--column {role}=HEADER).")
