"""What surrounds every page: navigation, styles, the visitor's cookie and a sign of running jobs."""

import html
from collections.abc import Collection
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from crpso.dashboard import jobs
from crpso.dashboard.caretaker import start_caretaker
from crpso.dashboard.compiling import start_compiling
from crpso.dashboard.files import APP_FOLDER, ASSETS
from crpso.dashboard.state import Workspace, workspace
from crpso.dashboard.unsent import keep_unsent
from crpso.dashboard.visitor import remember_visitor
from crpso.dashboard.work_menu import work_menu
from crpso.solvers import Result

PAGE_ICONS = {
    "plan": "route",
    "data": "table",
    "routes": "local_shipping",
    "swarm": "scatter_plot",
    "tuning": "tune",
    "runs": "history",
}
_STYLE = Path(__file__).with_name("static") / "frame.css"


def navigation() -> Page:
    keep_unsent()
    st.session_state["navigated"] = True
    # Without an icon of our own by now, the browser would fetch the page's from Google.
    st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide")
    pages = [
        st.Page(path, title=name.capitalize(), icon=f":material/{icon}:", default=name == "plan")
        for name, icon in PAGE_ICONS.items()
        if (path := APP_FOLDER / "pages" / f"{name}.py").exists()
    ]
    return st.navigation(pages, position="top")


def page(title: str, watches: Collection[str] = ()) -> Workspace:
    """Every page calls this first. It draws no heading: the navigation bar already names the page.

    The kinds of job that the page `watches` itself get no sign, whose refreshes would only slow them.
    """
    st.set_page_config(page_title=f"{title} · crpso")
    if "navigated" not in st.session_state:
        # A deep link into a fresh server skips app.py, until navigation has been declared once.
        navigation()
        st.rerun()
    start_compiling()
    start_caretaker()
    space = workspace()
    st.logo(str(ASSETS / "logo.svg"), size="large")
    st.html(_STYLE)
    with st.container(key="frame"):
        remember_visitor()
        _rerun_on_reconnecting()
        active = jobs.note_running()
        work_menu(space)
        _activity([job for job in active if job not in map(jobs.current, watches)])
    return space


def go_to(name: str) -> None:
    """Switch to a page, by its key in `PAGE_ICONS`."""
    st.switch_page(f"pages/{name}.py")


def link_to(name: str, label: str) -> None:
    if (APP_FOLDER / "pages" / f"{name}.py").exists():
        st.page_link(f"pages/{name}.py", label=label, icon=f":material/{PAGE_ICONS[name]}:")


def require_result() -> Result:
    """The current result. Without one, the page ends here with a way to get one."""
    result = workspace().result
    if result is None:
        st.info("There is no plan yet.")
        link_to("plan", "Solve on the Plan page")
        st.stop()
    return result


def heading(title: str, details: str = "") -> None:
    """A compact heading with a quiet line under it. Both are plain text."""
    title, details = html.escape(title), html.escape(details)
    st.html(f'<div class="heading"><h1 title="{title}">{title}</h1><p title="{details}">{details}</p></div>')


def figures(*cards: tuple[str, str, str], alert: str = "") -> None:
    """Headline figures as (label, value, detail), all plain text. The one labelled `alert` is shown in red."""
    cells = (
        f'<div class="figure{" alert" * (card[0] == alert)}"><dt>{label}</dt><dd><b>{value}</b> {detail}</dd></div>'
        for card in cards
        for label, value, detail in [map(html.escape, card)]
    )
    st.html(f'<dl class="figures">{"".join(cells)}</dl>')


@st.fragment(run_every=24 * 3600)
def _rerun_on_reconnecting() -> None:
    """Only a page with a timed fragment is drawn again when its server comes back. Its downloads need that."""


def _activity(active: list[jobs.Job]) -> None:
    # Each refresh makes the browser redraw the page, which takes a core from the search.
    @st.fragment(run_every=2.0)
    def sign() -> None:
        if not all(job.active for job in active):
            st.rerun()
        states = (f"{job.label} {'(queued)' if job.state == 'waiting' else f'{job.fraction:.0%}'}" for job in active)
        st.html(f'<div class="activity">{html.escape(" · ".join(states))}</div>')

    if active:
        sign()
