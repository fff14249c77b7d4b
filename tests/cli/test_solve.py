import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import crpso
from crpso.cli import main

ASSETS = Path(__file__).parents[2] / "assets"
BRIEF = ["--particles", "2", "--iterations", "3"]


def test_json_has_the_promised_fields_and_notes_stay_out_of_it(capsys):
    assert main(["solve", str(ASSETS / "random.txt"), *BRIEF, "--json"]) == 0
    out, err = capsys.readouterr()
    plan = json.loads(out)
    assert {"format", "distance", "seconds", "routes", "unserved", "lower_bound"} <= set(plan)
    assert sorted(int(stop) for route in plan["routes"] for stop in route["stops"]) == list(range(1, 91))
    assert "Note: " in err


def test_unserved_customers_give_status_3_and_their_reasons(capsys):
    assert main(["solve", str(ASSETS / "random.txt"), "--vehicles", "2", *BRIEF]) == 3
    assert "Add a vehicle" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "named"),
    [(["--particles", "0"], "swarm size"), (["--output", "plan.doc"], ".xlsx"), (["--cp", "-1"], "Cp")],
)
def test_bad_input_gives_status_2_and_one_message(capsys, flags, named):
    assert main(["solve", str(ASSETS / "city.csv"), *flags]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert named in err


def test_the_input_file_is_never_overwritten(tmp_path, capsys):
    orders = tmp_path / "orders.csv"
    orders.write_bytes((ASSETS / "city.csv").read_bytes())
    assert main(["solve", str(orders), "--output", str(orders)]) == 2
    assert orders.read_bytes() == (ASSETS / "city.csv").read_bytes()


def test_evening_out_says_what_it_costs_and_is_what_gets_saved(tmp_path, capsys):
    assert (
        main(["solve", str(ASSETS / "city.csv"), *BRIEF, "--even", "stops", "--output", str(tmp_path / "p.json")]) == 0
    )
    assert "Evened out: stops" in capsys.readouterr().err
    assert crpso.load(tmp_path / "p.json").changes


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_a_bar_and_ctrl_c_gives_the_best_plan_so_far():
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "crpso", "solve", ASSETS / "city.csv", "--time-limit", "600", "--json"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=environment) as process:
        os.close(theirs)
        shown = b""
        while b"Ctrl-C keeps it" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        plan = json.loads(process.communicate(timeout=120)[0])
    os.close(ours)
    assert process.returncode == 0
    assert plan["routes"]
    assert crpso.load(json.dumps(plan).encode()).stopped
