"""A column that has no role but may be a rule is asked about, never passed over."""

from crpso.readers.columns import column_sniffing as sniffing
from crpso.readers.columns.column_roles import ADDRESS_WORDS, SKILL, role_title, roles_of
from crpso.readers.columns.fleet_roles import FLEET_ROLES
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in
from crpso.readers.columns.table import Column
from crpso.readers.columns.words import meanings_of, words_of
from crpso.readers.options import ReadOptions
from crpso.readers.questions import Choice, Question
from crpso.readers.report import Report, listed, quoted
from crpso.readers.values.times import date_in

_MOST_ASKED = 40
_NO_RULE = ADDRESS_WORDS | {"label", "plate", "name", "latitude", "longitude", "position", "x", "y"}
_LIST_CHOICES = {
    "times": ("open", "close", "open2", "close2", "ready", "service"),
    "ranges of times": ("window", "window2"),
    "amounts": ("demand", "volume", FURTHER_LOAD, "pickup", "service", "priority", "penalty", "open", "close", "ready"),
    "a status": ("status", "skills", "priority"),
    "yes and no": ("status", SKILL, "priority"),
    "requirements": ("skills", "priority", "depot"),
}
_FLEET_CHOICES = {
    "times": ("earliest_start", "latest_end", "max_shift", "break_from", "break_until", "break_minutes"),
    "ranges of times": ("hours", "break_window"),
    "amounts": (
        "count", "capacity", "volume", FURTHER_LOAD, "fixed_cost", "cost_per_km", "cost_per_hour", "max_shift",
        "max_distance", "max_stops", "max_trips", "reload_minutes", "break_minutes", "speed", "earliest_start",
        "latest_end",
    ),
    "a status": ("status", "skills"),
    "yes and no": ("status", SKILL),
    "requirements": ("skills", "depot"),
}  # fmt: skip


def ask_about(unplanned: list[Column], options: ReadOptions, report: Report, *, of_fleet: bool) -> None:
    option, flag = ("fleet_columns", "--fleet-column") if of_fleet else ("columns", "--column")
    asked = {question.column for question in report.questions}
    doubtful = [column for column in unplanned if not options.ignores(column.title) and column.title not in asked]
    for column in doubtful[:_MOST_ASKED]:
        title = quoted(column.title)
        if not of_fleet and (days := _delivery_days(column)) > 1:
            report.note(f"{title} has {days} different days, but all rows are planned together.")
        if of_fleet and {"latitude", "x"} & set(meanings_of(column.header)):
            report.note(f"{title} moves no vehicle. List such places as depots, and name them in a column depot.")
        if not (held := _held(column)):
            continue
        own_name = measure_in(column.header).name or column.title.casefold().replace("=", " ")
        offered = (_FLEET_CHOICES if of_fleet else _LIST_CHOICES)[held]
        offered = tuple(role + own_name if role.endswith(":") else role for role in offered)
        choices = [Choice("Not a rule", {"ignore": (column.title,)})] + [
            Choice((FLEET_ROLES.get(role) if of_fleet else None) or role_title(role), {option: {role: column.number}})
            for role in offered
            if role not in ("load:demand", "load:volume")
        ]
        values = listed([quoted(value, 24) for value in column.first_values])
        note = (
            f"{title} holds {held}, such as {values}, but does not limit the plan. "
            f"If it should, say what it is ({flag} ROLE=HEADER, or --ignore HEADER)."
        )
        labelled = tuple(choice._replace(label=choice.label[0].upper() + choice.label[1:]) for choice in choices)
        report.ask(Question("column", note, labelled, column.title, column.first_values, of_fleet))


def _held(column: Column) -> str | None:
    said = set(meanings_of(column.header))
    if not column.sample:
        return None
    if sniffing.holds_clock_ranges(column) or ("window" in said and not sniffing.holds_times(column)):
        return "ranges of times"
    if sniffing.holds_clock_times(column):
        return "times"
    if sniffing.is_flag(column) and not sniffing.holds_numbers(column) and not said & {"id", "name"}:
        return "yes and no"
    if said & _NO_RULE or ("id" in said and not said & {"pieces", "vehicles", "trips", "stop"}) or not column.header:
        return None
    if sniffing.holds_money(column) or sniffing.holds_durations(column):
        return "amounts"
    if sniffing.holds_statuses(column) or ("status" in said and len(max(column.sample, key=len)) > 2):
        return "a status"
    is_rule = said & {"needs", "skills", "priority", "depot", "vehicle", "break"} or "pickup" in roles_of(column.header)
    return "requirements" if is_rule or "temperature" in words_of(column.header) else None


def _delivery_days(column: Column) -> int:
    said = set(meanings_of(column.header))
    if "date" not in said or not said <= {"date", "delivery", "filler", "time", "close"}:
        return 0
    return len({date_in(cell) or cell.casefold() for cell in set(column.cells) if cell})
