"""Runs contests, and prints their results as Markdown tables."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from contests import Contests, Size, Speed, check
from growth import Job
from measure import Result, shell, side_by_side


def row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def header(*names: str) -> str:
    return f"{row(*names)}\n|---|{'---:|' * (len(names) - 1)}"


def cost(result: Result) -> tuple[str, str]:
    milliseconds = result.seconds * 1000
    return f"{milliseconds:,.{1 if milliseconds < 100 else 0}f} ms", f"{result.peak_mib:,.0f} MiB"


def machine() -> None:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    version = shell("strtool --version").stdout.decode().strip()
    print(f"{version} on {model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores")


def speed_row(contest: Speed) -> str:
    command = f"STRTOOL_SIMD={contest.vector_level} strtool {contest.arguments}"
    ours, *theirs = side_by_side([command, *contest.peers.values()])
    if contest.prints_the_same and ours.output != theirs[0].output:
        raise SystemExit(f"{contest.work}: strtool printed {ours.output[:80]!r}, the peer {theirs[0].output[:80]!r}")
    name, fastest = min(zip(contest.peers, theirs, strict=True), key=lambda named: named[1].seconds)
    return row(contest.work, *cost(ours), name, *cost(fastest), f"**{fastest.seconds / ours.seconds:,.2f}×**")


def size_row(contest: Size) -> str:
    ours = Path(contest.file).stat().st_size
    smallest, name = min((Path(file).stat().st_size, name) for name, file in contest.peers.items())
    return row(contest.work, f"{ours:,}", name, f"{smallest:,}", f"**{ours / smallest:.3f}×**")


def area(contests: Contests) -> None:
    print(header("Work", "strtool", "Peak", "Fastest peer", "Its time", "Its peak", "Speed"))
    sizes = []
    for contest in contests:
        if isinstance(contest, Size):
            sizes.append(size_row(contest))
        else:
            print(speed_row(contest), flush=True)
    if sizes:
        print("", header("File", "strtool, bytes", "Smallest peer", "Its bytes", "Size"), *sizes, sep="\n")


def growth(jobs: Iterable[Job]) -> None:
    def at_size(job: Job, size: int) -> Result:
        check(f"n={size}; {job.prepare}")
        return side_by_side([f"strtool {job.arguments} > /dev/null"])[0]

    print(header("Work, at the smaller size", "Time", "Peak", "Time at 10×", "Peak at 10×", "Time grows"))
    for job in jobs:
        small, large = at_size(job, job.size), at_size(job, 10 * job.size)
        print(row(job.work, *cost(small), *cost(large), f"{large.seconds / small.seconds:.1f}×"), flush=True)
