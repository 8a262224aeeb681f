#!/usr/bin/env python3
"""Builds strtool, fetches the corpus and the peers, and prints the tables of docs/benchmarks.md.

It needs Debian 12, for the packages that hold the corpus, and micromamba for ANTLR.
Everything else goes under target/bench.
"""

import argparse
import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import arm
import contests
import corpus
import growth
import levels
import peers
import plagiarism
import report
import sizes

ROOT = Path(__file__).resolve().parent.parent
OTHER_TABLES: dict[str, Callable[[], None]] = {
    "levels": lambda: levels.report(ROOT / "docs/levels.svg"),
    "sizes": sizes.table,
    "plagiarism": plagiarism.table,
    "growth": lambda: report.growth(growth.JOBS),
    "arm": lambda: arm.report(ROOT),
}
TABLES = [*contests.BY_AREA, *OTHER_TABLES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(TABLES)}; all by default")
    parser.add_argument("--folder", type=Path, default=ROOT / "target/bench", help="where to keep the downloads")
    arguments = parser.parse_args()
    for unknown in set(arguments.tables) - set(TABLES):
        parser.error(f"there is no table {unknown}")

    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    folder = arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    os.chdir(folder)
    programs = [ROOT / "target/release", folder / "peers/bin", os.environ["PATH"]]
    os.environ.update(PATH=os.pathsep.join(map(str, programs)), LC_ALL="C.UTF-8")
    peers.install(folder / "peers")
    corpus.fetch()

    report.machine()
    for table in arguments.tables or TABLES:
        print(f"\n## {table}\n")
        if table in OTHER_TABLES:
            OTHER_TABLES[table]()
        else:
            report.area(contests.BY_AREA[table]())


if __name__ == "__main__":
    main()
