"""The time, peak memory and output of one shell command."""

import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

MOST_ROUNDS = 15
SECONDS_EACH = 2.0


@dataclass
class Result:
    seconds: float
    peak_mib: float
    output: bytes


def shell(command: str, wrapper: Sequence[str] = ()) -> subprocess.CompletedProcess[bytes]:
    """Runs `command`. Exit 1 is an answer ("no match"); anything higher is a failure."""
    done = subprocess.run([*wrapper, "sh", "-c", command], capture_output=True, check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(f"{command}: exit {done.returncode}\n{done.stderr.decode(errors='replace')}")
    return done


def timed(command: str, wrapper: Sequence[str] = ()) -> tuple[float, bytes]:
    """A command that says `seconds: N` on stderr has timed itself, to leave out an interpreter's start."""
    began = time.perf_counter()
    done = shell(command, wrapper)
    elapsed = time.perf_counter() - began
    own_time = re.search(rb"^seconds: (\S+)$", done.stderr, re.MULTILINE)
    return float(own_time[1]) if own_time else elapsed, done.stdout


def first_run(command: str) -> Result:
    """GNU time reads the peak, because a child of this process would start from Python's own."""
    with tempfile.NamedTemporaryFile() as peak:
        seconds, output = timed(command, ["/usr/bin/time", "-q", "-f", "%M", "-o", peak.name])
        return Result(seconds, int(Path(peak.name).read_text()) / 1024, output)


def side_by_side(commands: Sequence[str]) -> list[Result]:
    """The commands take turns, so that noise falls on all alike, and each keeps its shortest time."""
    results = [first_run(command) for command in commands]
    for finished_rounds in range(1, MOST_ROUNDS):
        for command, result in zip(commands, results, strict=True):
            # The first run may have had to fill the page cache, so there is always a second.
            if finished_rounds == 1 or result.seconds * finished_rounds < SECONDS_EACH:
                result.seconds = min(result.seconds, timed(command)[0])
    return results
