"""The manual's examples run, its links lead somewhere, and it names every flag and public name."""

import json
import re
import shlex
import shutil
from itertools import pairwise
from pathlib import Path

import pytest

import crpso
from crpso.cli import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
OTHER_PROGRAMS_FLAGS = {"--checkJs", "--prefix"}


def text_of(page):
    return page.read_text(encoding="utf-8")


def examples(page):
    return re.findall(r"^```(python|console)\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


def prose(page):
    """Without shell blocks, whose flags may be other programs'."""
    return re.sub(r"^```sh\n.*?^```", "", text_of(page), flags=re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run_and_leave_what_they_promise(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code in examples(page):
        if language == "python":
            exec(code, names)
            continue
        lines = re.findall(r"^\$ (.*)", code.replace("\\\n", " "), re.MULTILINE)
        assert lines, code
        for program, *arguments in (shlex.split(line, comments=True) for line in lines):
            assert program == "crpso", "only a block marked sh may hold a command that is not run"
            capsys.readouterr()
            assert main(arguments) == 0, arguments
            printed = capsys.readouterr().out
            assert json.loads(printed) if "--json" in arguments else printed.strip(), arguments
            for flag, path in pairwise(arguments):
                assert flag != "--output" or Path(path).stat().st_size, arguments


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        yield (page.parent / target).resolve() if target else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    assert [(to.name, at) for to, at in links(page) if not to.exists() or (at and at not in anchors(to))] == []


def test_every_page_and_picture_is_linked():
    linked = {target for page in PAGES for target, _ in links(page) if target != page}
    assert {path.name for path in [*PAGES[1:], *ROOT.glob("docs/images/*")] if path not in linked} == set()


def test_the_manual_names_every_flag_and_no_other(capsys):
    flags = set()
    for command in COMMANDS:
        with pytest.raises(SystemExit):
            main([command, "--help"])
        flags |= set(re.findall(r"(?:^  |, )(--[a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    named = {flag for page in PAGES for flag in re.findall(r"(?<![\w-])--[a-z][\w-]*", prose(page))}
    assert flags - named - {"--help"} == set()
    assert named - flags - OTHER_PROGRAMS_FLAGS - {"--version"} == set()


def test_the_manual_names_every_variable_and_no_other():
    sources = [*ROOT.glob("crpso/**/*.py"), ROOT / "tests" / "conftest.py"]
    in_source, named = (set(re.findall(r"CRPSO_[A-Z_]+", " ".join(map(text_of, files)))) for files in (sources, PAGES))
    assert in_source == named


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert [name for name in crpso.__all__ if not re.search(rf"`{name}\b", reference)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_use_only_public_names(page):
    code = "\n".join(code for language, code in examples(page) if language == "python")
    imported = ",".join(re.findall(r"from crpso import (.*)", code))
    assert {*re.findall(r"crpso\.(\w+)", code), *re.findall(r"\w+", imported)} <= set(crpso.__all__)
