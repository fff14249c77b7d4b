"""Roads for the Data page: from an extract, with a server that the page starts itself, or from an OSRM server."""

from collections.abc import Callable

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.addresses import address_book, choose_extract, chosen_sources, discreetly
from crpso.dashboard.data.widgets import extract_input
from crpso.dashboard.notices import caption, notice
from crpso.dashboard.operator import operator
from crpso.dashboard.plan_changes import edit_problem
from crpso.dashboard.state import Workspace
from crpso.errors import RoutingError
from crpso.geocoding.indexing import indexed
from crpso.model import Problem
from crpso.travel import Matrices, Roads, on_roads, running_servers, with_travel
from crpso.travel.doubts import road_doubts
from crpso.travel.local_server import PROFILES, prepare
from crpso.travel.osrm import OsrmServer
from crpso.travel.programs import find_programs, install_programs
from crpso.views.text import counted

FETCH = "roads"
_VEHICLES = {"car": "Car or van", "lorry": "Lorry (18 t)", "bike": "Bike"}


def road_choices(space: Workspace) -> None:
    settings = operator()
    if not settings.shared or (settings.map and not settings.osrm):
        _from_extract(space, settings.shared)
    if not settings.shared or settings.osrm:
        _from_server(space, settings.shared, settings.osrm or "")
    if settings.shared and not (settings.map or settings.osrm):
        st.info("This dashboard has no roads. Whoever runs it can name some in CRPSO_MAP or CRPSO_OSRM.")
    with st.container(key="data-fetching"):
        jobs.watch(FETCH)
    if isinstance(space.problem.travel, Roads):
        _show_doubts(space.problem)
        if space.problem.travel.server is None:
            caption("These roads came with saved work. Until you fetch them again, new legs are drawn straight.")


def _from_extract(space: Workspace, shared: bool) -> None:
    book, busy = address_book(space), bool(jobs.running(FETCH))
    last = book.choices().get("profile")
    with st.form("travel-extract", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        typed = "" if shared else extract_input(chosen_sources(space).extract)
        index = PROFILES.index(last) if last in PROFILES else 0
        profile = st.selectbox("Roads for a", PROFILES, index, _VEHICLES.__getitem__, key="travel-profile", width=140)
        pressed = st.form_submit_button("Use its roads" if not shared else "Fetch roads", type="primary", disabled=busy)
    if not shared:
        with st.container(horizontal=True, vertical_alignment="center"):
            needs = "" if find_programs() else " The first time, it installs OSRM with pip (55 MB)."
            caption(f"This starts a road server on this computer, and sends nothing anywhere.{needs}")
            idle = busy or not running_servers.any_running()
            st.button("Stop road server", type="tertiary", on_click=running_servers.stop_all, disabled=idle)
    if not pressed:
        return
    extract = choose_extract(space, typed)
    book.choose(profile=profile)

    def start(job: jobs.Job) -> str:
        with discreetly(shared, job.stop):
            if not shared and not find_programs():
                job.report(0, "Installing OSRM…")
                install_programs()
            network = prepare(extract, lambda step: job.report(0, f"{step}…"), profile, job.stop)
            indexed(extract, job.report, job.stop)  # for the streets under the map
            return running_servers.start(network)

    _start_fetch(space, start)


def _from_server(space: Workspace, shared: bool, url: str) -> None:
    with st.form("travel-osrm", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        if not shared:
            usual = address_book(space).choices().get("osrm") or url
            url = st.text_input(
                "Or an OSRM server", usual, placeholder="such as http://127.0.0.1:5000", key="travel-url"
            )
        busy = bool(jobs.running(FETCH))
        pressed = st.form_submit_button("Fetch roads", type="primary" if shared else "secondary", disabled=busy)
    where = "the server that this dashboard's operator has set" if shared else "that server"
    caption(f"Positions, without names or orders, are sent to {where}.")
    if pressed:
        server = OsrmServer(url)
        if not shared:
            address_book(space).choose(osrm=url)
        _start_fetch(space, lambda job: server.url)


def _start_fetch(space: Workspace, find_server: Callable[[jobs.Job], str]) -> None:
    problem = space.problem
    what_is_left = "the estimate" + ("" if isinstance(problem.travel, Matrices) else ", which is still in use")

    def fetch(job: jobs.Job) -> None:
        try:
            roads = on_roads(problem, find_server(job), on_progress=job.report, stop=job.stop).travel
        except RoutingError as error:
            unchanged = f"{error} You can go on with {what_is_left}."
            if not job.stop.is_set():
                raise RoutingError(unchanged) from error
            job.warning = job.warning or unchanged
            return
        with space.lock:
            # Edits made meanwhile are kept, but other data or another choice of distances wins.
            if space.problem.travel is problem.travel and space.problem.name == problem.name:
                edit_problem(space, with_travel(space.problem, roads))
            else:
                job.warning = "The data changed while the roads were fetched. Fetch them again."

    jobs.submit(FETCH, "Fetching roads", fetch)
    st.rerun()


def _show_doubts(problem: Problem) -> None:
    if not (doubts := road_doubts(problem)):
        return
    notice("warning", f"Check {counted(len(doubts), 'position')}. Moving a place onto a through street usually helps.")
    rows = [
        {"Place": place.label, "Kind": place.kind, "Fault": fault, "Metres to a road": round(metres)}
        for place, fault, metres in doubts
    ]
    st.dataframe(rows, hide_index=True, height="content" if len(rows) < 6 else 212)
