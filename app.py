"""The dashboard. Start it with `crpso`, `make run` or `streamlit run app.py`."""

from crpso.dashboard.frame import navigation

navigation().run()
