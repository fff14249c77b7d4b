"""Folium maps and plotly figures, with no Streamlit."""
