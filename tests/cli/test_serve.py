import socket

from crpso.cli import BAD_INPUT, main


def test_a_port_in_use_is_refused_with_a_remedy(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == BAD_INPUT
    assert "Choose another --host or --port" in capsys.readouterr().err


def test_a_bad_setting_is_refused_before_serving(capsys, monkeypatch):
    monkeypatch.setenv("CRPSO_MAX_SECONDS", "an hour")
    assert main(["serve", "--no-browser"]) == BAD_INPUT
    assert "CRPSO_MAX_SECONDS" in capsys.readouterr().err
