"""How well shared text finds plagiarism in IR-Plag, whose authors (Karnalim, Budi, Toba and Joy) labelled it.

Each of seven tasks has an original Java program, copies of it that were disguised, and solutions written without it.
"""

import os
import re
import zipfile
from pathlib import Path
from statistics import mean

import peers
import report
from measure import shell

REPOSITORY = os.environ.get("IR_PLAG", "https://github.com/oscarkarnalim/sourcecodeplagiarismdataset")
RUN_LENS = (12, 24)


def tasks() -> list[Path]:
    if not Path("ir-plag").exists():
        peers.run("git", "clone", "-q", REPOSITORY, "ir-plag")
        with zipfile.ZipFile(next(Path("ir-plag").glob("*.zip"))) as archive:
            archive.extractall("ir-plag")
    return sorted(Path("ir-plag").glob("*/case-*"))


def by_strtool(original: Path, other: Path, run_len: int) -> float:
    row = shell(f"strtool lcs --copies --min-length {run_len} '{original}' '{other}'").stdout.split(b"\t")
    return max(map(float, row[2:]), default=0)


def by_sim(original: Path, other: Path, run_len: int) -> float:
    printed = shell(f"sim_java -p -e -s -t1 -r {run_len} '{original}' '{other}'").stdout
    return max(map(float, re.findall(rb"consists for (\d+) %", printed)), default=0)


def area_under_curve(copied: list[float], honest: list[float]) -> float:
    """The chance that a copy scores above an honest solution."""
    return mean((a > b) + (a == b) / 2 for a in copied for b in honest)


def table() -> None:
    print(report.header("Program", "Run, in tokens", "Mean AUC", "Worst task", "Best task"))
    for name, score in [("strtool", by_strtool), ("sim_java", by_sim)]:
        for run_len in RUN_LENS:
            areas = []
            for task in tasks():
                original = next((task / "original").rglob("*.java"))
                copied, honest = (
                    [score(original, other, run_len) for other in (task / kind).rglob("*.java")]
                    for kind in ("plagiarized", "non-plagiarized")
                )
                areas.append(area_under_curve(copied, honest))
            print(report.row(name, str(run_len), *(f"{it:.2f}" for it in (mean(areas), min(areas), max(areas)))))
