"""The README and the manual hold together: every link, anchor and picture leads somewhere."""

import re
import shlex

import pytest
from checkout import ROOT

import cadgen
from cadgen.cli.main import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.+)", re.sub(r"\]\(.*?\)", "", prose_of(page)), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links_of(page):
    """The relative ones, each as a path and an anchor."""
    links = (link.partition("#") for link in re.findall(r"\]\((.*?)\)", prose_of(page)) if "://" not in link)
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in links]


def broken_links_of(page):
    links = links_of(page)
    return [(path.name, at) for path, at in links if not path.exists() or (at and at not in anchors_of(path))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_anchor_and_picture_resolves(page):
    assert broken_links_of(page) == []


def test_every_picture_is_shown():
    linked = {path for page in PAGES for path, _ in links_of(page)}
    pictures = [path for path in (ROOT / "docs" / "images").iterdir() if path.suffix in (".png", ".gif")]
    assert [path.name for path in pictures if path.resolve() not in linked] == []


def test_a_missing_page_anchor_or_picture_is_caught(tmp_path):
    page = tmp_path / "page.md"
    text = (
        "# The `cnc/` files\n[a](#the-cnc-files) [b](gone.md) [c](page.md#remark) ![d](gone.png)\n```\n# remark\n```\n"
    )
    page.write_text(text, encoding="utf-8")
    assert broken_links_of(page) == [("gone.md", ""), ("page.md", "remark"), ("gone.png", "")]


@pytest.mark.slow
@pytest.mark.parametrize(("page", "design"), [("from-a-motor.md", "gearbox.toml"), ("from-a-stepper.md", "arm.toml")])
def test_a_walk_shows_what_select_prints_and_pictures_what_it_writes(page, design, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    walk = (ROOT / "docs" / page).read_text(encoding="utf-8")
    command, *shown = re.search(r"\$ cadgen (select .*?)```", walk, re.DOTALL)[1].splitlines()
    assert main(shlex.split(command)) == 0
    assert set(shown) - set(capsys.readouterr().out.splitlines()) == {"..."}
    assert cadgen.check(design).inputs == cadgen.check(ROOT / "docs" / "images" / design).inputs
