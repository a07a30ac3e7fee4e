"""Puts the compiled library into a wheel, and its sources into an sdist."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY = "libtwosided.so"
LICENCES = ["LICENSE-APACHE", "LICENSE-MIT"]
SOURCES = ["Cargo.toml", "Cargo.lock", "build.rs", "Makefile", "mk/library.mk", "include", "src"]
# Cargo refuses a manifest that names a target whose file is missing.
OTHER_TARGETS = ["benches", "examples", "tests"]


def kernel_root(project: Path) -> Path:
    """An sdist holds the kernel; in the repository it is two folders up."""
    for root in (project / "kernel", project.parent.parent):
        if (root / "mk/library.mk").is_file():
            return root
    raise SystemExit("twosided: the kernel's sources are missing; build from a whole checkout")


def kernel_files(root: Path) -> list[Path]:
    """What building the library needs, relative to `root`."""
    files = [root / name for name in SOURCES + LICENCES]
    files += [file for name in SOURCES for file in (root / name).rglob("*")]
    files += [file for name in OTHER_TARGETS for file in (root / name).rglob("*.rs")]
    return [file.relative_to(root) for file in files if not file.is_dir()]


def build_library(root: Path, scratch: Path) -> Path:
    """Builds in a copy, where make sees only relative paths and so no spaces."""
    cargo = os.environ.get("CARGO", "cargo")
    for tool, remedy in ((cargo, "Rust"), ("make", "GNU make")):
        if not shutil.which(tool):
            raise SystemExit(
                f"twosided: `{tool}` was not found. Building from source needs {remedy}: "
                "install it, or install a built wheel."
            )
    for file in kernel_files(root):
        (scratch / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / file, scratch / file)
    # An enclosing make's variables and job server are not meant for this one.
    environment = {name: value for name, value in os.environ.items() if name != "MAKEFLAGS"}
    command = ["make", "BUILD=build", "CARGO_TARGET_DIR=target", f"build/{LIBRARY}"]
    if subprocess.run(command, cwd=scratch, env=environment, check=False).returncode:
        raise SystemExit(f"twosided: building {LIBRARY} failed; the cause is printed above")
    return scratch / "build" / LIBRARY


# The number of the base's type parameters differs between releases of hatchling.
class KernelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root)
        root = kernel_root(project)
        included = build_data["force_include"]
        if self.target_name == "sdist":
            included |= {str(root / file): f"kernel/{file}" for file in kernel_files(root)}
            return

        self._scratch = tempfile.TemporaryDirectory(prefix="twosided-")
        library = build_library(root, Path(self._scratch.name))
        if version == "editable":
            shutil.copy(library, project / "src/twosided")
        else:
            included[str(library)] = f"twosided/{LIBRARY}"
        for name in LICENCES:
            build_data["extra_metadata"][str(root / name)] = name
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data.update(tag=f"py3-none-{platform}", pure_python=False)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.target_name != "sdist":
            self._scratch.cleanup()
