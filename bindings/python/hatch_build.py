"""Builds the shared library with cargo and the extension over it, and puts both inside the wheel."""

import json
import os
import platform
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

COMPILER = shlex.split(os.environ.get("CC", "cc"))
IS_PORTABLE = bool(os.environ.get("MATHILDA_PORTABLE"))
# The oldest that Rust's standard library runs on.
OLDEST_GLIBC = "2.17"
# Zig's linker knows which symbols each version of glibc has.
PORTABLE_LINKER = [sys.executable, "-m", "ziglang", "cc", "-s", "-target"]
PORTABLE_LINKER += [f"{platform.machine()}-linux-gnu.{OLDEST_GLIBC}"]


def cargo_messages(project: Path) -> list[dict[str, Any]]:
    command = ["cargo", "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    try:
        output = subprocess.check_output(["sh", "scripts/with-progress", *command], cwd=project, text=True)
    except (OSError, subprocess.CalledProcessError) as error:
        needs = "cargo, a C compiler, make, m4, autoconf, automake and libtool"
        raise RuntimeError(f"the build needs {needs}") from error
    return [json.loads(line) for line in output.splitlines()]


def reported(messages: list[dict[str, Any]], field: str, part: str) -> Path:
    paths = (path for message in messages for path in message.get(field, ()))
    return Path(next(path for path in paths if part in path).removeprefix("native="))


def link_portable_library(messages: list[dict[str, Any]], folder: Path) -> Path:
    """A symbol that the old glibc lacks fails the link."""
    library, exports = folder / "libmathilda.so", folder / "exports"
    exports.write_text("{ global: mathilda_*; local: *; };\n")
    engine = reported(messages, "filenames", "/libmathilda.a")
    flint = reported(messages, "linked_paths", "/flint3-sys-") / "libflint.a"
    # Threads end through the system's unwinder, which a copy of Zig's own could not take part in.
    unwinder = subprocess.check_output([*COMPILER, "-print-file-name=libgcc_s.so.1"], text=True).strip()
    inputs = ["-Wl,--whole-archive", str(engine), "-Wl,--no-whole-archive", str(flint), unwinder]
    options = [f"-Wl,--version-script={exports}", "-Wl,--gc-sections,-z,defs,-z,nodelete"]
    options += [f"-Wl,-soname,{library.name}"]
    subprocess.check_call([*PORTABLE_LINKER, "-shared", *inputs, *options, "-o", str(library)])
    return library


def build_extension(package: Path, library: Path, folder: Path) -> Path:
    headers = Path(sysconfig.get_path("include"))
    if not (headers / "Python.h").exists():
        raise RuntimeError("the build needs Python's headers, which Debian has in python3-dev")
    sources = sorted(package.glob("native/*.c"))
    options = ["-O2", "-fPIC", "-fvisibility=hidden", f"-I{headers}", f"-I{package.parents[1] / 'include'}"]
    subprocess.check_call([*COMPILER, "-c", *options, *map(str, sources)], cwd=folder)
    objects = [str(folder / f"{source.stem}.o") for source in sources]
    extension = folder / "_native.abi3.so"
    linker = PORTABLE_LINKER if IS_PORTABLE else COMPILER
    libraries = [f"-L{library.parent}", "-lmathilda", "-Wl,-rpath,$ORIGIN"]
    subprocess.check_call([*linker, "-shared", *objects, *libraries, "-o", str(extension)])
    return extension


def platform_tag() -> str:
    name = f"manylinux_{OLDEST_GLIBC}_{platform.machine()}" if IS_PORTABLE else sysconfig.get_platform()
    return name.replace("-", "_").replace(".", "_")


class CargoHook(BuildHookInterface[Any]):
    def dependencies(self) -> list[str]:
        return ["ziglang~=0.17.1"] if IS_PORTABLE else []

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        messages = cargo_messages(package.parents[1])
        library = reported(messages, "filenames", "/libmathilda.so")
        folder = library.parent / "python"
        folder.mkdir(exist_ok=True)
        if IS_PORTABLE:
            library = link_portable_library(messages, folder)
        for file in (library, build_extension(package, library, folder)):
            build_data["force_include"][str(file)] = f"mathilda/{file.name}"
        build_data["tag"] = f"cp310-abi3-{platform_tag()}"
        build_data["pure_python"] = False
