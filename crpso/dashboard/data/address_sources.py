"""The choice of where addresses are looked up, and the Addresses tab."""

import streamlit as st

from crpso.dashboard import jobs
from crpso.dashboard.addresses import address_book, choose_extract, choose_server, chosen_sources
from crpso.dashboard.data.draft import source_of
from crpso.dashboard.data.placing import PLACE, start_placing
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.data.widgets import changing, extract_input
from crpso.dashboard.notices import caption
from crpso.dashboard.operator import operator
from crpso.dashboard.state import Workspace
from crpso.geocoding import Sources
from crpso.geocoding.lookup import PUBLIC_NOMINATIM
from crpso.views.text import counted

MOVING = "data-address-to-move"
_MAP, _OWN, _PUBLIC = "Map file (offline)", "Geocoder", "Public Nominatim"
_POLICY = "https://operations.osmfoundation.org/policies/nominatim/"


def addresses_section(space: Workspace) -> None:
    st.caption(
        "A list, a depot or a late order may give an address in place of a position. Choose where to look it up."
    )
    source_choices(space, None)
    source = source_of(space)
    if source and source.addresses:
        label = "If an address is in the wrong place, choose it and click the map"
        st.selectbox(label, sorted(source.addresses), None, key=MOVING, placeholder="Choose an address")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption("Answers, your corrections and this choice are remembered for your next lists.")
        if st.button("Forget my addresses", type="tertiary", disabled=bool(jobs.running(PLACE))):
            with changing():
                address_book(space).forget()
                space.news.append("Your remembered addresses are deleted.")


def source_choices(space: Workspace, waiting: SourceFile | None) -> None:
    settings, chosen = operator(), chosen_sources(space)
    offered = (
        {_MAP: settings.map, _OWN: settings.geocoder}
        if settings.shared
        else dict.fromkeys((_MAP, _OWN, _PUBLIC), "any")
    )
    ways = [way for way, possible in offered.items() if possible]
    if not ways:
        st.info("This dashboard cannot look addresses up. Whoever runs it can set CRPSO_MAP or CRPSO_GEOCODER.")
        return
    last = ways[0] if not chosen.server else _PUBLIC if chosen.server == PUBLIC_NOMINATIM and _PUBLIC in ways else _OWN
    way = ways[0]
    if len(ways) > 1:
        label = "Where addresses are looked up"
        way = st.segmented_control(
            label, ways, default=last, required=True, key="data-address-way", label_visibility="collapsed"
        )
    with st.form(f"data-address-{way}", border=False), st.container(gap="xsmall"):
        (_extract if way == _MAP else _server)(space, waiting, chosen, way)
    with st.container(key="data-fetching"):
        jobs.watch(PLACE)


def _extract(space: Workspace, waiting: SourceFile | None, chosen: Sources, way: str) -> None:
    shared = operator().shared
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = "" if shared else extract_input(chosen.extract)
        label = "Place the addresses" if waiting else "Use this map"
        pressed = st.form_submit_button(label, type="primary", disabled=bool(jobs.running(PLACE)))
    where = "this dashboard's own map" if shared else "that file, which can also give the roads"
    caption(f"Addresses are looked up in {where}. Nothing is sent anywhere.")
    if pressed:
        with changing():
            extract = choose_extract(space, typed)
            choose_server(space, None)
            start_placing(space, waiting, Sources(extract))


def _server(space: Workspace, waiting: SourceFile | None, chosen: Sources, way: str) -> None:
    settings = operator()
    url = PUBLIC_NOMINATIM if way == _PUBLIC else settings.geocoder or ""
    who = "that server" if not settings.shared else "the geocoder that this dashboard's operator has set"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if way == _OWN and not settings.shared:
            usual = chosen.server if chosen.server not in (None, PUBLIC_NOMINATIM) else url
            url = st.text_input("Nominatim or Photon server", usual, placeholder="such as http://127.0.0.1:8080") or ""
        label = f"Send {counted(len(waiting.unplaced), 'address', 'addresses')}" if waiting else "Use this geocoder"
        pressed = st.form_submit_button(label, type="primary", disabled=bool(jobs.running(PLACE)))
    if way == _PUBLIC:
        who = f"the OpenStreetMap Foundation, one a second. Its [usage policy]({_POLICY}) allows only small lists"
        who += ", and nothing personal or confidential"
    st.caption(f"The addresses, without names or orders, are sent to {who}. Any that you type later go there too.")
    if pressed:
        with changing():
            sources = Sources(server=url)
            choose_server(space, url)
            if waiting:
                start_placing(space, waiting, sources)
            else:
                space.news.append("The geocoder is chosen.")
