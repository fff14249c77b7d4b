"""Small parts that the Data page's sections share, with each other and with a file of late orders."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

from crpso.dashboard.notices import notice
from crpso.errors import InputError
from crpso.readers.report import without_flags

FILE_STYLE = Path(__file__).with_name("files.css")  # of `upload_button`, and of the choices about a file


@contextmanager
def changing() -> Iterator[None]:
    """Draw the page again after the change, or say why it was refused."""
    try:
        yield
    except InputError as error:
        notice("error", without_flags(str(error)))
    else:
        st.rerun()


def extract_input(last: Path | None) -> str:
    return st.text_input(
        "OpenStreetMap file on this computer",
        str(last or ""),
        placeholder="such as ~/Downloads/region.osm.pbf",
        help="An extract of your region, for example from [Geofabrik](https://download.geofabrik.de). Give its path.",
    )


def upload_button(key: str, label: str, use: Callable[[str, bytes], None]) -> None:
    """Hands a file's name and bytes to `use` once. A refusal waits for `show_refusal(key)`."""
    # A new key empties the uploader, which frees the file and lets the same one be given again.
    uploads = st.session_state.get(f"{key}-uploads", 0)
    with st.container(key=f"data-upload-{key}", width="content"):
        file = st.file_uploader(label, key=f"{key}-file-{uploads}", label_visibility="collapsed")
    if file is not None:
        try:
            use(file.name, file.getvalue())
        except InputError as error:
            st.session_state[f"{key}-refusal"] = f"{file.name} was not loaded. {without_flags(str(error))}"
        # Last, so that a run which a click cuts short leaves the file to the next.
        st.session_state[f"{key}-uploads"] = uploads + 1
        st.rerun()


def show_refusal(key: str) -> None:
    if refusal := st.session_state.pop(f"{key}-refusal", ""):
        notice("error", refusal)
