import streamlit as st

from crpso.dashboard.frame import heading, link_to, page
from crpso.dashboard.notices import notice
from crpso.dashboard.operator import operator
from crpso.dashboard.runs.actions import delete_button, save_button
from crpso.dashboard.runs.comparison import MOST_COMPARED, show_comparison
from crpso.dashboard.runs.listing import choose_runs
from crpso.dashboard.runs.shelf import Shelf
from crpso.dashboard.runs.single import show_run
from crpso.store import History, StoreError
from crpso.views.text import counted

space = page("Runs")
history, shelf = History(space.owner), space.page_state(Shelf)
try:
    runs, damage = history.runs(), history.damage()
except StoreError as error:
    notice("warning", str(error))
    st.stop()
if damage:
    notice("warning", damage)
shelf.follow(runs)

with st.container(horizontal=True, vertical_alignment="center"):
    whose = "Only this browser sees them." if operator().shared else "They are kept on this computer."
    hint = "Click one to see it, or tick several to compare them." if runs else "Finished and stopped runs appear here."
    heading(counted(len(runs), "saved run") if runs else "No saved runs yet", f"{hint} {whose}")
    warning = save_button(space, runs)
if warning:
    notice("warning", warning)
if not runs:
    link_to("plan", "Solve on the Plan page")
    st.stop()

chosen = choose_runs(runs, shelf)
try:
    results = [shelf.open(history, run) for run in chosen[-MOST_COMPARED:]]
except StoreError as error:
    notice("warning", str(error))
    delete_button(space, chosen)
    st.stop()

if len(chosen) == 1:
    show_run(space, chosen[0], results[0])
elif chosen:
    with st.container(horizontal=True, vertical_alignment="center"):
        heading(f"{len(results)} runs side by side", "The newest of those ticked." * (len(chosen) > len(results)))
        delete_button(space, chosen)
    show_comparison(chosen[-MOST_COMPARED:], results)
