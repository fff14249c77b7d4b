"""The made-up files in inputs/ copy the quirks of real ones, and each folder's cases.json holds each right result."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

from crpso.cli import main

INPUTS = Path(__file__).parent / "inputs"
CASES = [
    (path.parent, case)
    for path in sorted(INPUTS.rglob("cases.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]
CHECKED_APART = {
    "file", "why", "command", "args", "or_refused", "note", "no_note", "reason", "unserved", "at_least",
}  # fmt: skip
NEEDS = {
    "de_berlin_jobs.csv": "a column called pickup",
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
    """What a case may state, from the JSON of `inspect` or of `solve`."""
    if "routes" not in output:
        stops, fleet = output["customers"], output["fleet"]
        return {
            **{key: len(output[key]) for key in ("customers", "yards")},
            "depot": output["depot"] is not None,
            "coordinates": output["coordinates"],
            "first": stops[0],
            "last": stops[-1],
            "fleet": fleet[0] if fleet else {},
            "vehicles": sum(kind["count"] for kind in fleet),
        }
    routes, by_id = output["routes"], {stop["id"]: stop for stop in output["problem"]["customers"]}
    spots = [[(by_id[stop]["x"], by_id[stop]["y"]) for stop in route["stops"]] for route in routes]
    spare = [visit["spare"] for route in routes for visit in route["visits"] if visit["spare"] is not None]
    return {
        **{key: output[key] for key in ("cost", "distance")},
        "routes": len(routes),
        "stops": sum(map(len, spots)),
        "calls": sum(1 + sum(a != b for a, b in pairwise(route)) for route in spots),
        "used": sorted(route["vehicle"] for route in routes),
        "minutes": sum(route["finish"] - route["leave"] for route in routes),
        "spare": min(spare, default=None),
    }


def assert_matches(found, wanted):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_matches(found[key], value)
    elif isinstance(wanted, list):
        for pair in zip(found, wanted, strict=True):
            assert_matches(*pair)
    else:
        assert found == (pytest.approx(wanted, rel=1e-4) if isinstance(wanted, float | int) else wanted)


def mentions(text, wanted):
    return any(words.lower() in text.lower() for words in ([wanted] if isinstance(wanted, str) else wanted))


@pytest.mark.parametrize(
    ("folder", "case"), CASES, ids=[f"{folder.name} {case['file']} {case['why'][:30]}" for folder, case in CASES]
)
def test_each_case_gives_its_right_result(folder, case, capsys, request, monkeypatch):
    monkeypatch.chdir(folder)
    public = case["file"].startswith("../")
    path = request.getfixturevalue("public_data") / case["file"][3:] if public else folder / case["file"]
    status = main([case["command"], str(path), *case["args"], "--json"])
    printed, complaint = capsys.readouterr()
    if "refused" in case or (status == 2 and "or_refused" in case):
        assert status == 2
        assert mentions(complaint.replace(path.name, ""), case.get("refused") or case["or_refused"])
        return
    assert status in (0, 3), complaint
    output = json.loads(printed)
    found, notes = found_in(output), " ".join(output.get("notes", []))
    assert_matches(found, {key: case[key] for key in case.keys() - CHECKED_APART})
    assert all(found[key] >= least - 1e-6 for key, least in case.get("at_least", {}).items())
    assert mentions(notes, case.get("note", ""))
    assert not mentions(notes, case.get("no_note", []))
    reasons = {stop["id"]: stop["reason"] for stop in output.get("unserved", [])}
    assert status == (3 if reasons else 0) or "penalty" in case["file"]
    assert mentions(" ".join(reasons.values()), case.get("reason", ""))
    if "unserved" in case:
        assert reasons.keys() == case["unserved"].keys()
        assert all(mentions(reasons[stop], words) for stop, words in case["unserved"].items())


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
