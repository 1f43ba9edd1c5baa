"""Builds the shared library with cargo, and puts it inside the wheel."""

import json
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
        # The package uses ctypes, so one wheel serves every version of Python.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False
