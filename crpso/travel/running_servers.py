"""The road servers that this process has started: one for each network, until it is stopped or the process ends."""

import atexit
import threading
from contextlib import ExitStack
from pathlib import Path

from crpso.travel.local_server import LocalServer, serving

_servers: dict[Path, tuple[LocalServer, ExitStack]] = {}
_lock = threading.RLock()


def start(network: Path) -> str:
    """The address of the network's server, which is started unless it runs."""
    with _lock:
        if not is_running(network):
            stop(network)
            stack = ExitStack()
            _servers[network] = stack.enter_context(serving(network)), stack
        return _servers[network][0].url


def is_running(network: Path) -> bool:
    server = _servers.get(network)
    return server is not None and server[0].process.poll() is None


def any_running() -> bool:
    return any(map(is_running, list(_servers)))


def stop(network: Path) -> None:
    with _lock:
        if network in _servers:
            _servers.pop(network)[1].close()


@atexit.register
def stop_all() -> None:
    for network in list(_servers):
        stop(network)
