"""Columns that only their twin in the other table explains: Kegs beside Max kegs, or Tail lift in both."""

from crpso.model import Problem
from crpso.readers.columns.column_roles import SKILL, roles_of
from crpso.readers.columns.column_sniffing import holds_numbers, is_flag
from crpso.readers.columns.fleet_layout import FleetLayout
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.load_headers import FURTHER_LOAD, measure_in
from crpso.readers.columns.table import Column, Roles
from crpso.readers.columns.words import UNKNOWN, meanings_of, terms_of
from crpso.readers.options import ReadOptions
from crpso.readers.values.cell_words import parse_skills

_AROUND_A_LOAD = {"filler", "max", "capacity", "count", "id", "quantity", "demand", "load", "vehicle", "order", "slots"}
_AROUND_A_SKILL = {"filler", "needs", "vehicle"}


def shared_roles(layout: Layout, fleet: FleetLayout, options: ReadOptions) -> tuple[Roles, Roles]:
    """The roles of the list and of the fleet, with those that they give each other."""
    stops, vehicles = dict(layout.roles), dict(fleet.roles)

    def free(columns: list[Column], roles: Roles) -> list[Column]:
        return [c for c in columns if c not in roles.values() and c.sample and not options.ignores(c.title)]

    offered = (
        {skill for cell in vehicles["skills"].cells for skill in parse_skills(cell)} if "skills" in vehicles else set()
    )
    for column in free(layout.table.columns, stops):
        spare = free(fleet.table.columns, vehicles)
        if is_flag(column) and not _loads_named(column, spare) and (name := _subject(column, _AROUND_A_SKILL)):
            twin = next((c for c in spare if is_flag(c) and _subject(c, _AROUND_A_SKILL) == name), None)
            if (twin or name in offered) and SKILL + name not in (options.columns or {}):
                stops[SKILL + name] = column
                vehicles |= {SKILL + name: twin} if twin else {}
        elif holds_numbers(column) and (name := _subject(column, _AROUND_A_LOAD)):
            unnamed = [c for c in (vehicles.get("capacity"),) if c and not measure_in(c.header).name]
            twins = _loads_named(column, [*spare, *unnamed])
            if twins and FURTHER_LOAD + name not in (options.columns or {}):
                vehicles = {role: other for role, other in vehicles.items() if other is not twins[0]}
                stops[FURTHER_LOAD + name], vehicles[FURTHER_LOAD + name] = column, twins[0]
        elif _needs_one_of(column, offered) and "skills" not in {*stops, *(options.columns or {})}:
            stops["skills"] = column
    return stops, vehicles


def roles_beside(layout: Layout, problem: Problem, options: ReadOptions) -> Roles:
    """The roles of a list of further orders, with the loads and skills that the problem's own names explain."""
    roles = dict(layout.roles)
    offered = {skill for kind in problem.fleet for skill in kind.skills}
    limited = {measure for kind in problem.fleet for measure in kind.loads}
    for column in layout.table.columns:
        if column in roles.values() or not column.sample or options.ignores(column.title):
            continue
        load, skill = _subject(column, _AROUND_A_LOAD), _subject(column, _AROUND_A_SKILL)
        if holds_numbers(column) and load in (*problem.measures[2:], *limited, problem.units.get("demand")):
            roles[FURTHER_LOAD + load] = column
        elif is_flag(column) and skill in offered:
            roles[SKILL + skill] = column
        elif _needs_one_of(column, offered):
            roles.setdefault("skills", column)
    return roles


def _needs_one_of(column: Column, offered: set[str]) -> bool:
    """Requirements may be any remark, such as ring twice, unless they name what a vehicle has."""
    return "needs" in meanings_of(column.header) and any(parse_skills(cell) & offered for cell in column.sample)


def _subject(column: Column, around: set[str]) -> str:
    """The header's own words, if we know none of them."""
    terms = [term for term in terms_of(column.header) if term.meaning not in around and term.word != "has"]
    if roles_of(column.header).keys() & {"id", "name"} and not {"count", "filler"} & set(meanings_of(column.header)):
        return ""
    known = any(term.meaning not in (UNKNOWN, "goods") for term in terms)
    return "" if known else " ".join(term.word for term in terms)


def _loads_named(column: Column, others: list[Column]) -> list[Column]:
    name = _subject(column, _AROUND_A_LOAD)
    numeric = (other for other in others if holds_numbers(other) and not is_flag(other))
    return [other for other in numeric if name and _subject(other, _AROUND_A_LOAD) == name]
