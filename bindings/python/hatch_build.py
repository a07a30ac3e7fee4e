"""Puts the compiled library into a wheel, and its sources into an sdist.

A wheel's library is built by cargo, for the Python that runs this. `make` passes one that it
has built as TWOSIDED_LIBRARY, and the tag of another platform as TWOSIDED_WHEEL_PLATFORM.
"""

import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SOURCES = ["Cargo.toml", "Cargo.lock", "build.rs", "src"]
# Cargo refuses a manifest that names a target whose file is missing.
OTHER_TARGETS = ["benches", "examples", "tests"]
OLDEST_MACOS = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or "11.0"


def kernel_root(project: Path) -> Path:
    """An sdist holds the kernel; in the repository it is two folders up."""
    for root in (project / "kernel", project.parent.parent):
        if (root / "src/capi").is_dir():
            return root
    raise SystemExit("twosided: the kernel's sources are missing; build from a whole checkout")


def kernel_files(root: Path) -> list[Path]:
    """What building the library needs, relative to `root`."""
    files = [root / name for name in SOURCES]
    files += [file for name in SOURCES for file in (root / name).rglob("*")]
    files += [file for name in OTHER_TARGETS for file in (root / name).rglob("*.rs")]
    return [file.relative_to(root) for file in files if not file.is_dir()]


def build_library(root: Path, scratch: Path) -> Path:
    """Builds in a copy, which no enclosing workspace can claim."""
    cargo = os.environ.get("CARGO", "cargo")
    if not shutil.which(cargo):
        raise SystemExit(
            f"twosided: `{cargo}` was not found. Building from source needs Rust: "
            "install it, or install a built wheel."
        )
    for file in kernel_files(root):
        (scratch / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / file, scratch / file)
    with (scratch / "Cargo.toml").open("a") as manifest:
        manifest.write("\n[workspace]\n")

    options = "--locked --lib --profile clib --features clib --crate-type cdylib"
    options += " --target-dir target --message-format json-render-diagnostics -- -C strip=symbols"
    # An enclosing make's job server is not open to this process.
    environment = os.environ | {"MAKEFLAGS": "", "MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    command = [cargo, "rustc", *options.split()]
    done = subprocess.run(command, cwd=scratch, env=environment, stdout=subprocess.PIPE)
    if done.returncode:
        raise SystemExit("twosided: building the library failed; the cause is printed above")
    messages = [json.loads(line) for line in done.stdout.splitlines() if line.startswith(b"{")]
    artifacts = [message for message in messages if message["reason"] == "compiler-artifact"]
    return Path(artifacts[-1]["filenames"][0])


def require_loadable(library: Path) -> None:
    """In a process of its own, since Windows cannot delete a library that is loaded."""
    load = "import ctypes, sys; ctypes.CDLL(sys.argv[1])"
    if subprocess.run([sys.executable, "-c", load, library]).returncode:
        raise SystemExit(
            f"twosided: this Python, for {this_platform()}, cannot load {library.name}. "
            "Set CARGO_BUILD_TARGET to Rust's name for that platform."
        )


def this_platform() -> str:
    # A Mac's Python may be universal, and the library is not.
    if sys.platform == "darwin":
        major, minor, *_ = [*OLDEST_MACOS.split("."), "0"]
        return f"macosx_{major}_{minor if major == '10' else 0}_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


# The number of the base's type parameters differs between releases of hatchling.
class KernelHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        project = Path(self.root)
        root = kernel_root(project)
        included = build_data["force_include"]
        if self.target_name == "sdist":
            for file in kernel_files(root):
                included[str(root / file)] = f"kernel/{file.as_posix()}"
            return

        self._scratch = tempfile.TemporaryDirectory(prefix="twosided-")
        built = os.environ.get("TWOSIDED_LIBRARY")
        library = Path(built) if built else build_library(root, Path(self._scratch.name))
        other_platform = os.environ.get("TWOSIDED_WHEEL_PLATFORM")
        if not other_platform:
            require_loadable(library)
        if version == "editable":
            shutil.copy(library, project / "src/twosided")
        else:
            included[str(library)] = f"twosided/{library.name}"
        build_data.update(tag=f"py3-none-{other_platform or this_platform()}", pure_python=False)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.target_name != "sdist":
            self._scratch.cleanup()
