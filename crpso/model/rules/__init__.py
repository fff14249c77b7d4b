"""One module for each rule. Every module here that defines `RULE` is found, and its name is the rule's."""

import importlib
import pkgutil
from collections.abc import Collection, Iterator

from crpso.errors import InputError
from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem, once_for_each_problem
from crpso.model.rules._rule import Rule, always

_FOUND = {
    module.name: importlib.import_module(f"{__name__}.{module.name}").RULE
    for module in pkgutil.iter_modules(__path__)
    if not module.name.startswith("_")
}
RULES: dict[str, Rule] = dict(sorted(_FOUND.items(), key=lambda item: (item[1].stage, item[0])))
# Every problem has these, so whatever plans routes must keep them.
BASIC = frozenset(name for name, rule in RULES.items() if rule.used is always)


@once_for_each_problem
def rules_used(problem: Problem) -> dict[str, Rule]:
    """The rules that could bind in this problem, by name."""
    return {name: rule for name, rule in RULES.items() if rule.used(problem)}


def unsupported(problem: Problem, supported: Collection[str]) -> list[str]:
    """In a planner's words, each rule that the problem uses and that is neither basic nor named."""
    if unknown := set(supported) - set(RULES):
        raise ValueError(f"No rule is named {', '.join(sorted(unknown))}.")
    return [rule.label for name, rule in rules_used(problem).items() if name not in {*supported, *BASIC}]


def require_support(who: str, problem: Problem, supported: Collection[str]) -> None:
    """Decline by name, such as "The method pso cannot keep breaks. Choose hybrid, ..."."""
    if labels := unsupported(problem, supported):
        named = " or ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))
        raise InputError(f"{who} cannot keep {named}. Choose hybrid, which keeps every rule.")


def route_violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    """What one route breaks by itself."""
    for rule in rules_used(problem).values():
        yield from rule.route_violations(problem, schedule)


def keeps_rules(problem: Problem, schedule: Schedule) -> bool:
    return next(route_violations(problem, schedule), None) is None


def end_violations(problem: Problem, schedule: Schedule) -> Iterator[Violation]:
    """Those of them that another yard might mend."""
    for rule in rules_used(problem).values():
        if rule.depends_on_end:
            yield from rule.route_violations(problem, schedule)
