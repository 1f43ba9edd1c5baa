"""Builds the peers' programs, and runs one measurement in a process of its own."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from inputs import Workload

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / "benches" / "peers"
TIME_LIMIT = 20
STARTING_MARGIN = 3
PRINTING_LIMIT = 120
MEMORY_LIMIT = 6 << 30
RUNS = 9
TURNS = 4
FORM_SCRIPT = """#: MaxTermSize 100K
#: WorkSpace 50M
#-
Off statistics;
Off finalstats;
Format nospaces;
{statements}
.sort
#write "`TIME_'"
#system grep VmHWM /proc/$PPID/status | tr -dc "[:digit:]" && echo
{ending}
.end
"""
SECONDS = re.compile(r"\d[\d.eE+-]*\s*")


class Measurement(NamedTuple):
    seconds: float
    peak_kib: int
    result: str


# A measurement, or why there is none.
Outcome = Measurement | str
Rival = TypeVar("Rival", bound=Outcome)


@contextmanager
def killed_after(seconds: float, process: subprocess.Popen[str]) -> Iterator[None]:
    timer = threading.Timer(seconds, os.killpg, (process.pid, signal.SIGKILL))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def run_once(command: list[str], limit: int) -> Outcome:
    """The command prints a line with its seconds, a line with its peak memory, and its result."""
    start = time.monotonic()
    with subprocess.Popen(
        # Some peers take all the machine's memory before the time limit stops them.
        ["prlimit", f"--as={MEMORY_LIMIT}", *command],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        start_new_session=True,
    ) as process:
        assert process.stdout
        with killed_after(limit + STARTING_MARGIN, process):
            seconds = next((float(line) for line in process.stdout if SECONDS.fullmatch(line)), None)
            waited = time.monotonic() - start
        with killed_after(PRINTING_LIMIT, process):
            peak, result = process.stdout.readline(), process.stdout.read()
    if (waited if seconds is None else seconds) > limit:
        return f">{limit} s"
    if seconds is None:
        return "no result"
    return "not printed" if process.returncode else Measurement(seconds, int(peak), result)


def measure(command: list[str], limit: int = TIME_LIMIT) -> Outcome:
    """The best of several fresh processes; one if it takes more than a second."""
    first = run_once(command, limit)
    if isinstance(first, str) or first.seconds > 1:
        return first
    runs = [first, *(run for _ in range(RUNS - 1) if not isinstance(run := run_once(command, limit), str))]
    return min(runs)


def in_turns(ours: Callable[[], Measurement], other: Callable[[], Rival]) -> tuple[Measurement, Rival]:
    """The best of each over several turns, so that a slow spell of the machine does not fall on one alone."""
    best, rival = ours(), other()
    for _ in range(TURNS - 1):
        if not isinstance(rival, Measurement):
            break
        best, again = min(best, ours()), other()
        if isinstance(again, Measurement) and again.seconds < rival.seconds:
            rival = again
    return best, rival


def names_in(text: str) -> list[str]:
    return sorted(set(re.findall(r"[a-z]\w*", text)))


class Systems:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        build = ["cargo", "build", "--release", "--message-format=json-render-diagnostics"]
        messages = [
            json.loads(line) for line in subprocess.check_output(build, cwd=ROOT, text=True).splitlines()
        ]
        self.command: str = next(message["executable"] for message in messages if message.get("executable"))
        library = Path(self.command).parent
        native = {
            path.removeprefix("native=") for message in messages for path in message.get("linked_paths", ())
        }
        search = [flag for path in sorted(native) for flag in (f"-L{path}", f"-I{path}/../include")]
        ours = [f"-I{ROOT / 'include'}", f"-L{library}", f"-Wl,-rpath,{library}", "-lmathilda"]
        self._compile("cc", "mathilda.c", *ours)
        self._compile("c++", "sums.cpp", *ours, "-lginac", "-lcln")
        for source in ("flint.c", "flint_lists.c"):
            self._compile("cc", source, *search, "-lflint", "-lmpfr", "-lgmp", "-lm", "-lpthread")
        self._compile("c++", "ginac.cpp", "-lginac", "-lcln")

    def _compile(self, compiler: str, source: str, *flags: str) -> None:
        command = [compiler, "-O2", str(PEERS / source), "-o", str(self.folder / Path(source).stem), *flags]
        subprocess.run(command, check=compiler == "cc")

    def file(self, text: str) -> str:
        path = self.folder / "input"
        path.write_text(text)
        return str(path)

    def ours(self, mode: str, source: str, threads: int = 1) -> Measurement:
        outcome = measure([str(self.folder / "mathilda"), mode, self.file(source), str(threads)])
        if isinstance(outcome, str):
            raise RuntimeError(f"{source[:60]}: {outcome}")
        return outcome

    def our_output(self, mode: str, source: str) -> str:
        return subprocess.check_output([self.folder / "mathilda", mode, self.file(source)], text=True)

    def our_lines(self, sources: list[str]) -> list[tuple[float, str]]:
        lines = (line.partition(" ") for line in self.our_output("lines", "\n".join(sources)).splitlines())
        return [(float(seconds), result) for seconds, _, result in lines]

    def flint(self, workload: Workload) -> Outcome:
        if workload.head == "Plus":
            return ""
        return measure([str(self.folder / "flint"), self.file(workload.body), *names_in(workload.body)])

    def flint_on_list(self, method: str, entries: str) -> Outcome:
        return measure([str(self.folder / "flint_lists"), method, self.file(entries), *names_in(entries)])

    def form(self, statements: str, ending: str = '#write "%E", F', seconds: int = TIME_LIMIT) -> Outcome:
        """The statements compute `F`, and the ending writes the result."""
        if not shutil.which("form"):
            return "missing"
        script = self.folder / "input.frm"
        script.write_text(FORM_SCRIPT.format(statements=statements, ending=ending))
        outcome = measure(["form", "-q", "-t", str(self.folder), str(script)], seconds)
        if isinstance(outcome, str):
            return outcome
        joined = re.sub(r"[\\\s]", "", outcome.result)
        return outcome._replace(result=re.sub(r"rat\(([^,]*),([^)]*)\)", r"(\1)/(\2)", joined))

    def ginac(self, workload: Workload, *options: str) -> Outcome:
        program = self.folder / "ginac"
        return (
            measure([str(program), workload.head, self.file(workload.body), *options])
            if program.exists()
            else "missing"
        )

    def python(self, module: str) -> Callable[[Workload], Outcome]:
        def peer(workload: Workload) -> Outcome:
            if subprocess.run(
                [sys.executable, "-c", f"import {module}"], stderr=subprocess.DEVNULL
            ).returncode:
                return "missing"
            if module == "symengine" and workload.head in ("Cancel", "Together", "LinearSolve"):
                return "cannot"
            return measure(
                [
                    sys.executable,
                    str(PEERS / "python_peer.py"),
                    module,
                    workload.head,
                    self.file(workload.body),
                ]
            )

        return peer

    def maxima(self, workload: Workload) -> Outcome:
        # `rat` is its fastest way to multiply out. Its result is nested by variable.
        return self.maxima_call(workload.body if workload.head == "Plus" else f"rat({workload.body})")

    def maxima_call(self, call: str) -> Outcome:
        if not shutil.which("maxima"):
            return "missing"
        printed = self.folder / "printed"
        # On GCL, which Debian builds it with, Maxima's own clock counts in 10 ms.
        script = f"""display2d: false$ linel: 1000000$
            clock: ?read\\-from\\-string("#+gcl (si::gettimeofday) #-gcl (maxima::$elapsed_real_time)")$
            start: ?eval(clock)$
            result: {call}$
            ?format(true, "~%~f~%", ?eval(clock) - start)$
            ?finish\\-output()$ system("grep VmHWM /proc/$PPID/status | tr -cd '0-9\\\\n'")$
            stringout("{printed}", totaldisrep(result))$ system("tr -d ';' < {printed}")$ quit()$"""
        return measure(["maxima", "--very-quiet", "-r", f'batchload("{self.file(script)}")$ quit()$'])
