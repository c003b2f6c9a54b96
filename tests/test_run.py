"""run.py's decisions about installing. The installers themselves are replaced by a recorder."""

import subprocess

import pytest

import run


@pytest.fixture
def calls(tmp_path, monkeypatch):
    for name in ("pyproject.toml", "constraints.txt", "python"):
        (tmp_path / name).write_text("")
    for name, path in {"ROOT": "", "PYTHON": "python", "STAMP": "stamp"}.items():
        monkeypatch.setattr(run, name, tmp_path / path)
    seen = []
    monkeypatch.setattr(subprocess, "run", lambda command, **_: seen.append(command[2]))
    return seen


def test_installs_once_and_then_only_what_is_missing(calls):
    for level in (0, 0, 2, 1, 0):
        run.install(level)
    assert calls == ["venv", "pip", "pip"]


def test_new_pins_make_a_new_environment(calls):
    run.install(0)
    (run.ROOT / "constraints.txt").write_text("numpy==3")
    run.install(0)
    assert calls == ["venv", "pip"] * 2


def test_an_interrupted_install_starts_again(calls, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    run.install(0)
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="same command"):
        patch.setattr(subprocess, "run", interrupted)
        run.main(["test"])
    run.install(0)
    assert calls == ["venv", "pip"] * 2


def test_an_unknown_command_installs_nothing(calls):
    with pytest.raises(SystemExit, match="Unknown command 'tset'"):
        run.main(["tset"])
    assert calls == []
