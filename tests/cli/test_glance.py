"""What `check` prints on a terminal."""

import pytest
from sized import design_of

import cadgen
from cadgen.cli.main import main
from cadgen.cli.summary import at_a_glance
from cadgen.mechanisms.registry import MECHANISMS


@pytest.fixture
def check(capsys, monkeypatch):
    def run(*words, terminal):
        monkeypatch.setattr("sys.stdout.isatty", lambda: terminal)
        return main(["check", *words]), capsys.readouterr().out

    return run


def test_a_terminal_gets_the_short_text_and_all_or_a_pipe_the_whole(check):
    short, whole = (check("cone-friction", terminal=each)[1] for each in (True, False))
    assert short.startswith("cone-friction: Passes") and "pass  " not in short and "--all" in short
    assert all(each.message in whole for each in cadgen.check("cone-friction").checks)
    assert check("cone-friction", "--all", terminal=True) == (0, whole)


def test_every_failure_and_warning_is_there_with_its_advice_once(check):
    design = design_of("eccentric-planetary", output_torque_nm=100)
    status, text = check("eccentric-planetary", "--set", "output_torque_nm=100", terminal=True)
    faults, flowed = [each for each in design.checks if each.status != "pass"], " ".join(text.split())
    assert status == 1 and {each.status for each in faults} == {"warn", "fail"}
    assert all(f"{each.status.upper()} {each.verdict}" in flowed and each.rule.remedy in flowed for each in faults)
    assert flowed.count("Set sizing") == 1 < sum("Set sizing" in each.message for each in faults)
    assert text.rindex("FAIL") < text.index("WARN")


@pytest.mark.parametrize("terminal", [True, False])
def test_a_conversion_is_echoed(check, terminal):
    assert "200 in is 5080 mm" in check("steering-linkage", "--set", "wheelbase_mm=200 in", terminal=terminal)[1]


def test_other_commands_echo_it_as_a_message(capsys):
    main(["tolerance", "steering-linkage", "--json", "--set", "wheelbase_mm=200 in"])
    assert capsys.readouterr().err == "wheelbase_mm: 200 in is 5080 mm.\n"


@pytest.mark.parametrize("name", MECHANISMS)
def test_every_mechanism_gives_a_dozen_figures_and_none_by_the_published_method(name):
    design = design_of(name)
    figures = at_a_glance(design, cadgen.analyze(design)).split("\n\n")[1]
    assert len(figures.splitlines()) == 12 and "Continuous torque" in figures and "Rated torque" not in figures
