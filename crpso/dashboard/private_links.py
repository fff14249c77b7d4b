"""Ties a download's /media link to the browser that asked for it. Streamlit would serve it to anyone."""

import re
from collections.abc import Callable
from functools import cache

from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import Receive, Scope, Send
from streamlit.runtime.memory_media_file_storage import _calculate_file_id
from streamlit.web.server.starlette.starlette_path_security_middleware import PathSecurityMiddleware

from crpso.dashboard.visitor import COOKIE, key_of

_FILE_ID = re.compile(r"[0-9a-f]{32,}")
_readers: dict[str, set[str]] = {}


def only_for(visitor: str, make: Callable[[], bytes], mime: str, file_name: str) -> Callable[[], bytes]:
    """What to give a download button in place of `make`."""
    _guard_requests()

    def make_privately() -> bytes:
        content = make()
        _readers.setdefault(_calculate_file_id(content, mime, file_name), set()).add(visitor)
        return content

    return make_privately


@cache
def _guard_requests() -> None:
    """A running server takes no new middleware, so the check goes in front of one that every request passes."""
    carry_on = PathSecurityMiddleware.__call__

    async def guarded(self: PathSecurityMiddleware, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and not _is_allowed(scope):
            await Response("File not found", status_code=404)(scope, receive, send)
        else:
            await carry_on(self, scope, receive, send)

    PathSecurityMiddleware.__call__ = guarded  # type: ignore[method-assign]


def _is_allowed(scope: Scope) -> bool:
    private = (_readers[name] for name in _FILE_ID.findall(scope["path"]) if name in _readers)
    return all(key_of(HTTPConnection(scope).cookies.get(COOKIE, "")) in readers for readers in private)
