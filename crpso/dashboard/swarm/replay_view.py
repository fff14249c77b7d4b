"""A recorded run, and a way to record one."""

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.notices import caption, showing_errors
from crpso.dashboard.solving import start_solve
from crpso.dashboard.state import workspace
from crpso.dashboard.swarm.stage import show_stage
from crpso.dashboard.swarm.study import Study, SwarmState
from crpso.solvers import METHOD_NAMES, Result, Settings
from crpso.solvers.settings import STRONGEST_PULL
from crpso.views.text import counted

RUN = "swarm"
# Among the paper's 100 random particles, one usually solves eight customers before the swarm has moved.
EXAMPLE_PARTICLES, EXAMPLE_ITERATIONS = 12, 60
_PULLS = {
    "cp": ("Cp", "The pull towards each particle's own best position."),
    "cg": ("Cg", "The pull towards the best position of the whole swarm."),
}


def show_replay(state: SwarmState, study: Study) -> None:
    scene = study.replay()
    _controls(state, study, has_run=bool(scene))
    if scene and study.run:
        show_stage("replay", study, scene)
        caption(_description(study.run))
    else:
        st.info(
            "No run of this data has been recorded yet. Run the paper's CRPSO here, or solve on the Plan page, and "
            "watch the swarm's reference points draw together. A run made here leaves your plan as it is."
        )


def _controls(state: SwarmState, study: Study, *, has_run: bool) -> None:
    job = jobs.current(RUN)
    if job and job.active:
        jobs.watch(RUN)
        return
    pulls = {}
    with st.container(horizontal=True, vertical_alignment="center"):
        run = st.button(
            "Run the paper's CRPSO", icon=":material/play_circle:", type="secondary" if has_run else "primary"
        )
        for field, (name, meaning) in _PULLS.items():
            st.markdown(f"with {name}" if field == "cp" else f"and {name}", help=meaning, width="content")
            pulls[field] = st.number_input(
                name, 0.0, float(STRONGEST_PULL), getattr(Settings(), field), 0.5, "%.1f",
                key=f"swarm-{field}", label_visibility="collapsed", width=130, persist_state="session",
            )  # fmt: skip
    jobs.show_outcome(job)
    if run:
        with showing_errors():
            settings = Settings(
                method="crpso",
                particles=EXAMPLE_PARTICLES if study.example else None,
                iterations=EXAMPLE_ITERATIONS if study.example else None,
                cp=pulls["cp"],
                cg=pulls["cg"],
                seed=workspace().settings.seed,
                yard_rule=state.yard_rule,
            )
            start_solve(study.problem, settings, kind=RUN)
            st.rerun()


def _description(run: Result) -> str:
    settings, drawn = run.settings, len(run.history[0].reference_points)
    swarm = counted(settings.particles or drawn, "particle")
    sentences = [
        f"{METHOD_NAMES[settings.method]}: {swarm}, Cp {settings.cp:g}, Cg {settings.cg:g}, seed {settings.seed}.",
        settings.method == "pso" and "Its particles have no reference points.",
        settings.method == "hybrid" and "Local search improves each plan, and moves its points to its routes' centres.",
        settings.method != "pso" and drawn < (settings.particles or 0) and f"{drawn} particles are drawn.",
        bool(run.changes) and "Your plan has been changed since.",
        "Diversity and velocity are shares of the search range.",
        f"Distances: {run.plan.problem.travel.description}.",
    ]
    return " ".join(sentence for sentence in sentences if isinstance(sentence, str))
