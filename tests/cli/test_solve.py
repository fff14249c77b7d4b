import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import crpso
from crpso.cli import main
from tests.exports.samples import four_served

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
    [
        (["--particles", "0"], "swarm size"),
        (["--output", "plan.doc"], ".xlsx"),
        (["--cp", "-1"], "Cp"),
        (["--bound", "0"], "--bound"),
    ],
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


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL"])
def test_a_search_that_is_ended_from_outside_leaves_its_best_plan(ending, tmp_path):
    command = [sys.executable, "-m", "crpso", "solve", ASSETS / "city.csv", "--time-limit", "600", "--threads", "1"]
    with subprocess.Popen([*command, "--output", tmp_path / "p.csv"], stderr=subprocess.PIPE, text=True) as process:
        note = next(line for line in process.stderr if "Until the search ends" in line)
        process.send_signal(getattr(signal, ending))
        process.communicate(timeout=120)
    if ending == "SIGTERM":
        assert (process.returncode, [path.name for path in tmp_path.iterdir()]) == (0, ["p.csv"])
    else:
        (spare,) = tmp_path.glob("*.json")
        assert str(spare) in note
        assert (crpso.load(spare).plan.served, crpso.load(spare).stopped) == (80, True)


def test_a_bound_proves_a_small_plan_and_still_holds_once_it_is_evened_out(tmp_path, capsys):
    crpso.save(four_served(), tmp_path / "four.json")
    command = ["solve", str(tmp_path / "four.json"), *BRIEF, "--bound", "600", "--json"]
    for flags in ([], ["--even", "hours"]):
        assert main([*command, *flags]) == 0
        plan = json.loads(capsys.readouterr().out)
        assert plan["lower_bound"] == pytest.approx(30)
        assert plan["optimal"] or flags


def test_gpx_of_planar_data_is_refused_before_the_search(tmp_path, capsys):
    assert main(["solve", str(ASSETS / "random.txt"), "--output", str(tmp_path / "plan.gpx")]) == 2
    out, err = capsys.readouterr()
    assert (out, "GPX needs latitudes" in err) == ("", True)


def test_an_output_that_fails_holds_up_no_other(tmp_path, capsys):
    (tmp_path / "first.csv").symlink_to(tmp_path / "gone" / "first.csv")
    outputs = ["--output", str(tmp_path / "first.csv"), "--output", str(tmp_path / "second.json")]
    assert main(["solve", str(ASSETS / "city.csv"), *BRIEF, *outputs]) == 2
    assert "Cannot write" in capsys.readouterr().err
    assert crpso.load(tmp_path / "second.json").plan.served == 80
