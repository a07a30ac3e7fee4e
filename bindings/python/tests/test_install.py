"""All ways to install work in a fresh virtual environment outside the checkout."""

import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest
from sheets import SAMPLE
from support import PROJECT, ROOT, run

pytestmark = pytest.mark.slow

USE = """
import pathlib, sys, twosided
package = pathlib.Path(twosided.__file__).parent
assert package.is_relative_to(sys.prefix) and (package / "py.typed").exists()
print(twosided.Market({"a": ["x"], "b": ["x"]}, {"x": ["b", "a"]}).match())
"""


def install_and_use(requirement, folder, *, command=True):
    python = folder / "a venv/bin/python"
    run(sys.executable, "-m", "venv", "--without-pip", python.parents[1])
    pip = [sys.executable, "-m", "pip", "--python", python]
    if command:
        url = requirement.as_uri() if isinstance(requirement, Path) else requirement
        requirement = f"twosided[cli] @ {url}"
    run(*pip, "install", "--no-compile", requirement, cwd=folder)
    assert run(python, "-I", "-c", USE, cwd=folder) == "{'a': None, 'b': 'x'}\n"
    if command:
        use_the_command(python.with_name("twosided"), folder)


def use_the_command(twosided, folder):
    def on_the_sample(command, *options):
        return run(twosided, command, *SAMPLE, "--seats", "4", *options, cwd=folder)

    on_the_sample("match", "--output", "matching.xlsx")
    fixed, group = (SAMPLE[0].with_name(name) for name in ("siblings.csv", "trust.csv"))
    tasks = [
        (["match", "--fixed", fixed], "Bilal,Ashgrove\n"),
        (["match", "--efficient"], "Ada,Brookfield\n"),
        (["show"], "Ada,Brookfield,1,16\n"),
        (["show", "--text"], "25 6\n"),
        (["check", "--matching", "matching.xlsx"], "The assignment is valid and stable."),
        (["cutoffs"], "Ashgrove,4,4,"),
        (["explain", "--who", "Ada"], "Ada has a seat at"),
        (["chances", "--unlisted", "last", "--lotteries", "5"], "proposer,receiver,draws"),
        (["audit", "--group", group], "trust.csv"),
    ]
    for arguments, expected in tasks:
        assert expected in on_the_sample(*arguments)
    offered = run(twosided, "--help").partition("Commands:\n")[2].splitlines()
    assert {line.split()[0] for line in offered} == {arguments[0] for arguments, _ in tasks}

    (folder / "seats.csv").write_bytes("Café,2\n".encode("cp1252"))
    (folder / "pupils.csv").write_bytes("name,1\nZoë,Café\n".encode("cp1252"))
    assert "Zoë,Café" in run(twosided, "match", "pupils.csv", "--seats", "seats.csv", cwd=folder)
    text = on_the_sample("audit", "--html", "page.html")
    assert text.splitlines()[0] in (folder / "page.html").read_text()


def test_from_the_wheel(tmp_path):
    [wheel] = Path(os.environ["TWOSIDED_DIST"]).glob(f"*manylinux_2_17_{platform.machine()}*.whl")
    install_and_use(wheel, tmp_path)


def test_from_the_sdist_with_a_cargo_target_set(tmp_path, monkeypatch):
    [sdist] = Path(os.environ["TWOSIDED_DIST"]).glob("*.tar.gz")
    monkeypatch.setenv("CARGO_BUILD_TARGET", run("rustc", "--print", "host-tuple").strip())
    install_and_use(sdist, tmp_path, command=False)


def test_from_a_git_url(tmp_path, monkeypatch):
    # A repository of the files as they are now, committed or not.
    repository = tmp_path / "twosided.git"
    run("git", "init", "--bare", repository)
    git = ["git", "--git-dir", repository, "--work-tree", ROOT]
    run(*git, "add", "--all", cwd=ROOT)
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    run(*git, *settings, "commit", "--no-verify", "--message", "Snapshot")
    (tmp_path / "a space").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "a space"))
    # With an extra, older releases of pip refuse a URL that has no host.
    url = repository.as_uri().replace("file://", "file://localhost")
    install_and_use(f"git+{url}#subdirectory=bindings/python", tmp_path)


@pytest.mark.parametrize(
    ("variable", "message"),
    [("CARGO", b"Building from source needs Rust"), ("TWOSIDED_LIBRARY", b"cannot load missing")],
)
def test_a_failed_build_says_why(tmp_path, variable, message):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    environment = os.environ | {variable: str(tmp_path / "missing")}
    with pytest.raises(subprocess.CalledProcessError) as caught:
        subprocess.run(command, cwd=PROJECT, env=environment, capture_output=True, check=True)
    assert message in caught.value.stderr
