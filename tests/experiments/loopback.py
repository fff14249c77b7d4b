import socket


def unused_address():
    """A loopback port that was free a moment ago, and is closed."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"
