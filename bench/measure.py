"""Times one command, and keeps the raw results of a benchmark in a TSV file."""

import argparse
import contextlib
import csv
import dataclasses
import datetime
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
RESULTS = PROJECT / "bench" / "results"

Command = Sequence[str | Path]


@dataclasses.dataclass(frozen=True)
class Measurement:
    seconds: float
    megabytes: float
    status: int
    timed_out: bool


def measure(command: Command, output: Path, limit: float, folder: Path) -> Measurement:
    """Runs the command in the folder, with its standard output in a file.

    It blocks in wait4, since a wait with a timeout polls and so rounds short runs up. The peak
    memory is never below this script's own, which the child inherits.
    """
    with output.open("wb") as stdout, output.with_suffix(".err").open("wb") as stderr:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr
        )
        timer = threading.Timer(limit, stop, [child.pid])
        timer.daemon = True
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
    child.returncode = os.waitstatus_to_exitcode(status)
    bytes_per_unit = 1 if sys.platform == "darwin" else 1024
    megabytes = usage.ru_maxrss * bytes_per_unit / 1e6
    return Measurement(seconds, megabytes, child.returncode, seconds >= limit)


def stop(process: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.kill(process, signal.SIGKILL)


def absolute(path: str) -> Path:
    return Path(path).resolve()


def common_options(description: str | None, results: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=absolute, help="the folder that holds the suites")
    parser.add_argument(
        "--bin",
        type=absolute,
        default=PROJECT / "target" / "release",
        help="the folder of gqprove and gqcheck (default: target/release)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=RESULTS / results,
        help=f"the file for raw results (default: bench/results/{results})",
    )
    parser.add_argument(
        "--append",
        action="store_true",
        help="keep the file's results; a new one for the same case and tool takes precedence",
    )
    return parser


def version(program: str | Path) -> str:
    """The program's name and version; exits if it is not installed."""
    if shutil.which(program) is None:
        sys.exit(f"error: {program} is not installed")
    name = Path(program).name
    # SPASS has no option for its version, and prints it above its usage.
    command = [program] if name == "SPASS" else [program, "--version"]
    printed = subprocess.run(command, capture_output=True, text=True, check=False)
    number = re.search(r"\d+(\.\d+)+", printed.stdout + printed.stderr)
    return f"{name} {number.group() if number else 'of unknown version'}"


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return f"{os.cpu_count()} cores of {model.group(1) if model else platform.machine()}"


class Log:
    """A TSV file that gets each row as soon as it is known. A `#` line describes each run."""

    def __init__(self, options: argparse.Namespace, columns: list[str], setup: list[str]) -> None:
        self.path: Path = options.out
        if self.path.exists() and not options.append:
            sys.exit(f"error: {self.path} exists; remove it, or give --append or --out")
        if not self.path.exists():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.write(*columns)
        self.write(f"# {datetime.date.today()}, {hardware()}: {', '.join(setup)}")

    def write(self, *cells: str | float) -> None:
        line = "\t".join(f"{c:.4f}" if isinstance(c, float) else str(c) for c in cells)
        with self.path.open("a") as file:
            print(line, file=file)
        print(line, flush=True)


def read_table(path: Path) -> tuple[list[dict[str, str]], list[str]]:
    """The rows of a TSV file, and its `#` lines."""
    lines = path.read_text().splitlines()
    rows = csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")
    return list(rows), [line.removeprefix("# ") for line in lines if line.startswith("#")]
