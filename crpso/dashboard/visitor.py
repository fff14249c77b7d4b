"""Tells browsers apart by a random cookie. It never appears in an address, so a shared link shares nothing."""

import hashlib
import re
import secrets
import time
from dataclasses import dataclass, field

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

COOKIE = "crpso_visitor"
_TOKEN = re.compile(r"[0-9a-f]{64}")
_SET_COOKIE = f"""export default ({{ data }}) => {{
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `{COOKIE}=${{data.token}}; Path=/; Max-Age=34560000; SameSite=Lax${{secure}}`;
}}"""
_cookie_setter = st.components.v2.component("crpso_cookie", js=_SET_COOKIE)


@dataclass
class Visitor:
    """The open tabs of one browser."""

    sessions: frozenset[str] = frozenset()
    last_seen: float = field(default_factory=time.monotonic)

    def note_visit(self) -> None:
        self.last_seen = time.monotonic()
        context = get_script_run_ctx()
        if context and context.session_id not in self.sessions:
            self.sessions = frozenset([context.session_id, *filter(_is_connected, self.sessions)])

    def is_present(self) -> bool:
        return any(map(_is_connected, self.sessions))


def visitor_key() -> str:
    return key_of(_token())


def key_of(cookie: str) -> str:
    """A digest, so that what is stored cannot be used as a cookie."""
    return hashlib.sha256(cookie.encode()).hexdigest()


def remember_visitor() -> None:
    _cookie_setter(key="visitor-cookie", data={"token": _token()})


def _token() -> str:
    if "visitor-token" not in st.session_state:
        sent = st.context.cookies.get(COOKIE)
        st.session_state["visitor-token"] = sent if isinstance(sent, str) and _TOKEN.fullmatch(sent) else _new_token()
    return st.session_state["visitor-token"]


def _new_token() -> str:
    return secrets.token_hex(32)


def _is_connected(session: str) -> bool:
    return runtime.exists() and runtime.get_instance().is_active_session(session)
