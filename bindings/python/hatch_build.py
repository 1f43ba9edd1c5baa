"""Builds the shared library with cargo and the extension over it, and puts both inside the wheel."""

import json
import os
import shlex
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CargoHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        command = [
            "cargo",
            "build",
            "--release",
            "--locked",
            "--lib",
            "--message-format=json-render-diagnostics",
        ]
        try:
            output = subprocess.check_output(command, cwd=Path(self.root).parents[1], text=True)
        except (OSError, subprocess.CalledProcessError) as error:
            raise RuntimeError(
                "the build needs cargo, a C compiler, make, m4, autoconf, automake and libtool"
            ) from error
        files = (name for line in output.splitlines() for name in json.loads(line).get("filenames", ()))
        library = next(name for name in files if name.endswith("libmathilda.so"))
        build_data["force_include"][library] = "mathilda/libmathilda.so"
        build_data["force_include"][self._extension(Path(library).parent)] = "mathilda/_native.abi3.so"
        build_data["tag"] = "cp310-abi3-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False

    def _extension(self, folder: Path) -> str:
        root, headers = Path(self.root), Path(sysconfig.get_path("include"))
        if not (headers / "Python.h").exists():
            raise RuntimeError("the build needs Python's headers, which Debian has in python3-dev")
        output = str(folder / "_native.abi3.so")
        command = [*shlex.split(os.environ.get("CC", "cc")), "-O2", "-shared", "-fPIC", "-fvisibility=hidden"]
        command += [
            f"-I{headers}",
            f"-I{root.parents[1] / 'include'}",
            *map(str, sorted(root.glob("native/*.c"))),
        ]
        subprocess.check_call([*command, f"-L{folder}", "-lmathilda", "-Wl,-rpath,$ORIGIN", "-o", output])
        return output
