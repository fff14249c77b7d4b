"""The made-up files in inputs/ copy the quirks of real ones, and cases.json holds each right result."""

import json
from pathlib import Path

import pytest

from crpso.cli import main

INPUTS = Path(__file__).parent / "inputs"
CASES = json.loads((INPUTS / "cases.json").read_text(encoding="utf-8"))
NEEDS = {
    "de_berlin_jobs.csv": "pickups cannot be planned",
    "lookalike_lilim_pdptw_LC101.txt": "pickup-and-delivery",
    "lookalike_solution_C101.txt": "a solution",
    "mz_health_sites.csv": "--depot",
    "rows_only_C101.txt": "--capacity",
    "sa_riyadh.geojson": "--capacity",
    "us_atlanta_minutes.csv": "--depot",
    "us_atlanta_minutes.depots.csv": "--depot",
    "uy_montevideo_bins.txt": "--column latitude",
    "classic_25cut_C101.txt": None,
    "vrplib_RC208.vrp": None,
    "vrplib_lkh3_C101_25.vrptw": None,
}


def found_in(output):
    if "routes" in output:
        stops = sum(len(route["stops"]) for route in output["routes"])
        return {"routes": len(output["routes"]), "stops": stops, "distance": round(output["distance"], 3)}
    counts = {"customers": len(output["customers"]), "yards": len(output["yards"])}
    return counts | {"depot": output["depot"] is not None, "coordinates": output["coordinates"]}


@pytest.mark.parametrize("case", CASES, ids=[f"{case['command']} {case['file']}" for case in CASES])
def test_each_case_gives_its_right_result(case, capsys, request):
    public = case["file"].startswith("../")
    path = request.getfixturevalue("public_data") / case["file"][3:] if public else INPUTS / case["file"]
    status = main([case["command"], str(path), *case["args"], "--json"])
    printed, complaint = capsys.readouterr()
    if "refused" in case:
        assert status == 2
        assert case["refused"] in complaint.replace(path.name, "").lower()
        return
    output = json.loads(printed)
    assert status == (3 if output.get("unserved") else 0)
    found = found_in(output)
    assert {key: found[key] for key in found if key in case} == {key: case[key] for key in found if key in case}
    for end, at in (("first", 0), ("last", -1)):
        assert {key: output["customers"][at][key] for key in case.get(end, {})} == case.get(end, {})
    assert case.get("note", "") in " ".join(output.get("notes", []))
    reasons = {stop["id"]: stop["reason"] for stop in output.get("unserved", [])}
    assert case.get("reason", "") in " ".join(reasons.values())
    if "unserved" in case:
        assert reasons.keys() == case["unserved"].keys()
        assert all(word in reasons[stop] for stop, word in case["unserved"].items())


@pytest.mark.parametrize("name", NEEDS)
def test_each_public_list_solves_or_says_what_it_needs(name, public_data, capsys):
    status = main(["solve", str(public_data / "lists" / name), "--iterations", "5", "--json"])
    printed, complaint = capsys.readouterr()
    if NEEDS[name]:
        assert status == 2
        assert NEEDS[name] in complaint
    else:
        assert json.loads(printed)["routes"]


def test_inspect_tells_a_planner_what_was_read_what_cannot_work_and_what_is_needed(capsys):
    assert main(["inspect", str(INPUTS / "impossible_stops.csv"), "--capacity", "10", "--vehicles", "1"]) == 0
    printed = capsys.readouterr().out
    for words in ("3, with a demand of 14", "06:00–07:00", "Heavy cannot be served", "can take 10", "Estimate"):
        assert words in printed
    main(["inspect", str(INPUTS / "whole_hours.csv"), "--time-unit", "minutes", "--column", "demand=none"])
    printed = capsys.readouterr().out
    assert "00:08–00:12" in printed
    assert "Give --depot" in printed


def test_a_southern_depot_is_not_taken_for_a_flag(capsys):
    main(["inspect", str(INPUTS / "whole_hours.csv"), "--depot", "-33.9,-18.4", "--json"])
    depot = json.loads(capsys.readouterr().out)["depot"]
    assert (depot["y"], depot["x"], depot["close"]) == (-33.9, -18.4, None)
