"""Installs the programs that strtool is measured against."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

# The package of each program.
DEBIAN = {name: name for name in ("lbzip2", "lz4", "pigz", "time", "ugrep", "zstd")} | {
    "bgzip": "tabix",
    "igzip": "isal",
    "libdeflate-gzip": "libdeflate-tools",
    "javac": "default-jdk-headless",
    "marisa-build": "marisa",
    "mummer": "mummer",
    "seqkit": "seqkit",
    "sim_text": "similarity-tester",
    "unzip": "unzip",
    "zip": "zip",
    "xz": "xz-utils",
}
CRATES = {"rg": "ripgrep"}
PYTHON = [
    *("edlib", "jiwer", "lark", "matplotlib", "nltk", "numpy", "pydivsufsort", "rapidfuzz"),
    *("scikit-learn", "sparse_dot_topn", "symspellpy"),
]


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=sys.stderr)


def apt_get(*arguments: str) -> None:
    run(*([] if os.geteuid() == 0 else ["sudo"]), "apt-get", "-qq", "-y", *arguments)


def absent(packages: dict[str, str]) -> list[str]:
    return [package for program, package in packages.items() if not shutil.which(program)]


def install(folder: Path) -> None:
    """Puts what is missing in `folder`, whose `bin` is on the PATH. Debian's packages go on the system."""
    if packages := absent(DEBIAN):
        apt_get("update")
        apt_get("install", *packages)
    if crates := absent(CRATES):
        run("cargo", "install", "--locked", "--root", folder, *crates)
    if not any(folder.glob("lib/*/site-packages/sparse_dot_topn")):
        run(sys.executable, "-m", "venv", folder)
        run(folder / "bin/pip", "install", "--quiet", *PYTHON)


def script(name: str) -> str:
    """The command that runs a script of this folder with the peers' Python."""
    return f"python3 '{Path(__file__).resolve().with_name(name)}'"


def library(job: str) -> str:
    """The command that has `libraries.py` do a job."""
    return f"{script('libraries.py')} {job}"
