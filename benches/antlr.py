"""ANTLR's generated Java parsers for grammars of antlr/grammars-v4, and inputs for them."""

import os
import re
import shutil
import zipfile
from dataclasses import dataclass
from pathlib import Path

import peers

REPOSITORY = os.environ.get("GRAMMARS_V4", "https://github.com/antlr/grammars-v4")
COMMIT = "aca577d9e30e591eacbc414f1280f22645412af4"
JAR = "antlr/lib/antlr4.jar"
SQL_LEN = 2_000_000


@dataclass
class Language:
    name: str
    folder: str
    stem: str
    start: str
    input: str

    def grammar(self) -> Path:
        split = Path("grammars-v4", self.folder, f"{self.stem}Parser.g4")
        return split if split.exists() else split.with_name(f"{self.stem}.g4")

    def peer(self, rounds: int) -> str:
        """With several rounds it reports the shortest, when the compiler and ANTLR's caches are warm."""
        classes = f"{self.stem}Lexer {self.stem}Parser"
        return f"java -Xss64m -cp {JAR}:{self.stem} Parse {classes} {self.start} {self.input} {rounds}"


LANGUAGES = [
    Language("JSON", "json", "JSON", "json", "records.json"),
    Language("Java", "java/java", "Java", "compilationUnit", "util.java"),
    Language("SQL", "sql/sqlite", "SQLite", "parse", "examples.sql"),
]


def prepare() -> None:
    if Path("examples.sql").exists():
        return
    peers.run("micromamba", "create", "-q", "-y", "-p", Path("antlr").resolve(), "-c", "conda-forge", "antlr=4.13.2")
    shutil.rmtree("grammars-v4", ignore_errors=True)
    peers.run("git", "clone", "-q", "--no-checkout", REPOSITORY, "grammars-v4")
    peers.run("git", "-C", "grammars-v4", "checkout", "-q", COMMIT, "--", *(each.folder for each in LANGUAGES))
    for language in LANGUAGES:
        home = language.grammar().parent
        peers.run("java", "-jar", JAR, "-Xexact-output-dir", "-o", language.stem, *sorted(home.glob("*.g4")))
        sources = [
            *Path(language.stem).glob("*.java"),
            *home.glob("Java/*.java"),
            Path(__file__).with_name("Parse.java"),
        ]
        peers.run("javac", "-cp", JAR, "-d", language.stem, *sources)
    Path("util.java").write_bytes(java_util())
    examples = sorted(Path("grammars-v4/sql/sqlite/examples").rglob("*.sql"))
    once = b"\n;\n".join(path.read_bytes().removeprefix(b"\xef\xbb\xbf") for path in examples) + b"\n;\n"
    Path("examples.sql").write_bytes(once * (SQL_LEN // len(once) + 1))


def java_util() -> bytes:
    """The classes of java.util as one file, without their comments, which would be most of it."""
    peers.run("apt-get", "download", "-qq", "openjdk-17-source")
    peers.run("dpkg-deb", "--extract", next(Path().glob("openjdk-17-source*.deb")), "packages")
    with zipfile.ZipFile(next(path for path in Path("packages").rglob("src.zip") if path.is_file())) as source:
        names = sorted(name for name in source.namelist() if re.fullmatch(r"java.base/java/util/\w+\.java", name))
        joined = b"".join(map(source.read, names))
    return re.sub(rb"(?m)^(package|import) .*\n|^ */\*(?s:(?!\*/).)*\*/\n", b"", joined)
