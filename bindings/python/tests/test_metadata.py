"""What the installed package says about itself."""

from importlib.metadata import distribution

from support import ROOT

LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]


def test_the_wheel_names_and_holds_the_projects_licences():
    installed = distribution("twosided")
    assert installed.metadata.get_all("License-File") == LICENCES
    for name in LICENCES:
        assert installed.read_text(f"licenses/{name}") == (ROOT / name).read_text()
