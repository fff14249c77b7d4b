"""Above the curve: the pace of the run, and the menu of earlier curves."""

import html
from functools import partial

import streamlit as st

from crpso.dashboard.binding import bound
from crpso.dashboard.pace import Pace, PaceChoice
from crpso.dashboard.plan.earlier import MOST_KEPT, MOST_UNKEPT, EarlierRuns, Setting
from crpso.dashboard.plan.follow_ups import start_or_say_why_not
from crpso.dashboard.plan.seeds import FURTHER_SEEDS, MOST_SEEDS, repeat_over_seeds
from crpso.dashboard.plan.snapshot import Snapshot
from crpso.dashboard.state import SOLVE, Workspace
from crpso.model.objective import Objective, objective_of
from crpso.views.palette import ACCENT

PACES: dict[Pace, str] = {"full": "Full speed", "watch": "Watch", "slow": "Slow", "step": "Step"}
PACE_HELP = """**Watch** holds a quick run back just enough to follow it. **Slow** shows every iteration, and **Step** \
waits for you after each.

The pace changes neither the plan nor its search time. You can change it during a run."""


def watch_bar(space: Workspace, now: Snapshot, *, busy: bool) -> None:
    earlier = space.page_state(EarlierRuns)
    earlier.follow(now.problem, now.result)
    _pace(space, now)
    with (
        st.popover("Compare", icon=":material/stacked_line_chart:", key="plan-compare"),
        st.container(width=400, gap="xsmall"),
    ):
        _settings(space, earlier, now, busy)


def _pace(space: Workspace, now: Snapshot) -> None:
    choice, exact = space.page_state(PaceChoice), (now.settings if now.pacer else space.settings).method == "milp"
    chosen = bound("pace", choice.pace, partial(setattr, choice, "pace"), "default")
    with st.container(key="plan-pace", horizontal=True, vertical_alignment="center", gap="xsmall"):
        names = PACES.__getitem__
        st.segmented_control(
            "Pace", list(PACES), format_func=names, required=True, help=PACE_HELP, disabled=exact, **chosen
        )
        if choice.pace == "step":
            st.button("Next", key="plan-next", type="primary", disabled=not now.pacer, on_click=_step, args=(space,))


def _step(space: Workspace) -> None:
    job = space.jobs.get(SOLVE)
    if live := job and job.partial:
        live.pacer.step()


def _settings(space: Workspace, earlier: EarlierRuns, now: Snapshot, busy: bool) -> None:
    own, (own_label, others), objective = earlier.own(now), earlier.labelled(now), objective_of(now.problem)
    can_repeat = own and not busy and not own.description["stopped"] and len(own.runs) < MOST_SEEDS
    explanation = "Runs these settings again with other seeds. The band shows how much of a difference is luck."
    label = f"Repeat over {FURTHER_SEEDS} more seeds"
    if st.button(label, icon=":material/casino:", help=explanation, disabled=not can_repeat) and own and now.result:
        start_or_say_why_not(partial(repeat_over_seeds, space, now.result, own))
    rows = ({own: own_label or "These settings"} if own else {}) | dict(reversed(others.items()))
    full = sum(setting.kept for setting in rows) >= MOST_KEPT
    for setting, name in rows.items():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.html(_legend_entry(name, ACCENT if setting is own else setting.colour, setting, objective))
            kept = bound(f"keep-{setting.number}", setting.kept, partial(setattr, setting, "kept"))
            st.checkbox("Keep", disabled=full and not setting.kept, **kept)
            key = f"plan-drop-{setting.number}"
            st.button("Drop", key=key, type="tertiary", disabled=setting is own, on_click=earlier.drop, args=(setting,))
    st.caption(f"Change a setting and solve again: the last {MOST_UNKEPT} curves stay, and any that you keep.")


def _legend_entry(name: str, colour: str, setting: Setting, objective: Objective) -> str:
    ends = [run.curve[-1].best for run in setting.runs.values()]
    outcome = " to ".join(dict.fromkeys(objective.text(end) for end in (min(ends), max(ends))))
    outcome += f" over {len(ends)} seeds" if len(ends) > 1 else ""
    return f'<p class="curve-entry" style="border-color: {colour}"><b>{html.escape(name)}</b><br>{outcome}</p>'
