"""What is measured against what. Each area makes the files that it needs as it goes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import shell
from peers import library


@dataclass
class Speed:
    """strtool's arguments, and the peers' commands by name. The first peer must print what strtool does."""

    work: str
    arguments: str
    peers: dict[str, str]
    prints_the_same: bool = True
    vector_level: str = ""


@dataclass
class Size:
    """strtool's file, and the peers' files by name."""

    work: str
    file: str
    peers: dict[str, str]


Contests = Iterator[Speed | Size]


def check(command: str) -> None:
    shell(f"({command}) || exit 2")


def compress() -> Contests:
    inputs = {"English, 40 MB": "english.txt", "C source, 64 MiB": "source-64m.txt", "Binary, 64 MiB": "binary.bin"}
    levels = [("-1", "lz4", "pigz -H"), ("-9", "lbzip2 -9", "lbzip2 -9")]
    for level, speed_peer, size_peer in levels:
        for label, file in inputs.items():
            work = f"`{level}` {label}"
            check(f"strtool compress {level}c {file} > ours && strtool decompress < ours | cmp - {file}")
            check(f"{speed_peer} -c {file} > fast && {size_peer} -c {file} > small")
            yield Size(work, "ours", {size_peer: "small"})
            for verb, ours, theirs in [
                ("compress", f"{level}c {file}", f"-c {file}"),
                ("decompress", "-c ours", "-dc fast"),
            ]:
                yield Speed(
                    f"{work}, {verb}", f"{verb} {ours} > /dev/null", {speed_peer: f"{speed_peer} {theirs} > /dev/null"}
                )


def search() -> Contests:
    for work, arguments in [
        ("One word in 256 MiB", "-c kmalloc_array source.txt"),
        ("The same with `-i`", "-ci kmalloc_array source.txt"),
        ("A common word with `-w`", "-cw return source.txt"),
        ("Printing it with `-n`", "-n return source.txt"),
        ("Russian with `-i`", "-ci человек russian.txt"),
        ("10 words", "-c -f 10-words.txt source.txt"),
        ("10,000 words in 40 MB", "-c -f 10000-words.txt english.txt"),
    ]:
        yield Speed(work, f"search {arguments}", {peer: f"{peer} -F {arguments}" for peer in ("grep", "rg", "ugrep")})
    word = "-c kmalloc_array source.txt"
    for algorithm in ("kmp", "bm"):
        yield Speed(f"`--algo {algorithm}`", f"search --algo {algorithm} {word}", {"grep": f"grep -F {word}"})
    # ugrep wants the first character to match, so it finds fewer lines.
    loose = "-c platform_device source-64m.txt"
    yield Speed("Within 2 edits, 64 MiB", f"search -k2 {loose}", {"ugrep": f"ugrep -F -Z2 {loose}"}, False)
    tree = "-l kmalloc_array linux | sort"
    yield Speed("`-r` over the Linux tree", f"search -r {tree}", {"rg -uuu": f"rg -uuu -F {tree}"})
    yield Speed(
        "200 starts on a tiny file",
        "search two tiny.txt; for _ in $(seq 199); do strtool search two tiny.txt; done",
        {"grep": "for _ in $(seq 200); do grep -F two tiny.txt; done"},
    )


def distance() -> Contests:
    texts = "a-100k.txt b-100k.txt"
    for work, files, rapidfuzz in [
        ("Unrelated 100 KB texts", texts, "rapidfuzz"),
        ("Two 500 KB genomes", "col-500k.dna usa300-500k.dna", "rapidfuzz-banded"),
        ("Near-equal 4.6 MB genomes", "ecoli.dna ecoli-edited.dna", "rapidfuzz-banded"),
    ]:
        yield Speed(
            work,
            f"editdist -f {files}",
            {"RapidFuzz": library(f"{rapidfuzz} {files}"), "edlib": library(f"edlib {files}")},
        )
    for work, arguments, job in [
        ("`--metric indel`, 100 KB", f"--metric indel -f {texts}", f"indel {texts}"),
        ("`--script`, 100 KB", f"--script -f {texts} | wc -l", f"script {texts}"),
        ("`--costs`, 20 KB", "--costs 2,3,4 -f a-20k.txt b-20k.txt", "costs a-20k.txt b-20k.txt"),
        (
            "`--nearest`, 2,000 in 104,000 words",
            "--nearest words.txt < typos.txt | awk '{ sum += $3 } END { print sum }'",
            "nearest words.txt typos.txt",
        ),
    ]:
        yield Speed(work, f"editdist {arguments}", {"RapidFuzz": library(f"rapidfuzz-{job}")})
    for work, files in [("two 2.8 MB genomes", "col.dna usa300.dna"), ("two 8 MB texts", "a-8m.txt b-8m.txt")]:
        yield Speed(f"`lcs` of {work}", f"lcs --length -f {files}", {"divsufsort": library(f"divsufsort {files}")})


def cyk() -> Contests:
    yield Speed(
        "200 sentences, 4,000 generated rules",
        "cyk phrases.cfg < sentences.txt | grep -c yes",
        {"NLTK": library("nltk phrases.cfg sentences.txt")},
    )
    files = "toml.abnf servers.toml"
    yield Speed("1 MB of TOML, from ABNF", f"cyk -f {files} | grep -c yes", {"tomllib": library(f"tomllib {files}")})


def trie() -> Contests:
    for language in ("English", "Ukrainian"):
        keys = f"{language.lower()}-keys.txt"
        count = Path(keys).read_bytes().count(b"\n")
        work = f"{count:,} {language} keys"
        yield Speed(f"Indexing {work}", f"trie index -f {keys} -o ours", {"marisa": f"marisa-build -o marisa {keys}"})
        check(f"strtool trie get ours < {keys} | cmp - {keys}")
        check(f"LC_ALL=C sort -u {keys} > sorted && fst set --force --sorted sorted fst")
        yield Size(work, "ours", {"marisa": "marisa", "fst": "fst"})
        queries = f"< {keys} > /dev/null"
        yield Speed("Looking them all up", f"trie get ours {queries}", {"marisa": f"marisa-lookup marisa {queries}"})
    text = "source-64m.txt"
    check(f"strtool trie index -f --suffixes {text} -o ours")
    yield Size("`--suffixes` of 64 MiB", "ours", {"the text": text})
    yield Speed(
        "`find -c` in those suffixes", "trie find -c ours Torvalds", {"rg": f"rg -F --count-matches Torvalds {text}"}
    )


def weaknesses() -> Contests:
    check("strtool compress -c english.txt > ours && lz4 -c english.txt > fast")
    word = "-c kmalloc_array source.txt"
    for level in ("avx2", "off"):
        for work, ours, peer, theirs in [
            ("compress English", "compress -c english.txt > /dev/null", "lz4", "-c english.txt > /dev/null"),
            ("decompress English", "decompress -c ours > /dev/null", "lz4", "-dc fast > /dev/null"),
            ("search for one word", f"search {word}", "rg", f"-F {word}"),
        ]:
            yield Speed(f"`STRTOOL_SIMD={level}`, {work}", ours, {peer: f"{peer} {theirs}"}, vector_level=level)
    for work, source in [("a counter, `seq 100000`", "seq 100000"), ("a sorted word list", "sort english-keys.txt")]:
        check(f"{source} > plain && strtool compress -9c plain > ours && lbzip2 -9c plain > small")
        yield Size(f"`-9` {work}", "ours", {"lbzip2 -9": "small"})
    check("head -c 8000000 source.txt | tr -d '\\t' | grep -a . > lines")
    check("strtool trie index -f lines -o ours && marisa-build -o marisa lines")
    yield Size("An index whose keys are lines of C", "ours", {"marisa": "marisa"})


BY_AREA: dict[str, Callable[[], Contests]] = {
    area.__name__: area for area in (compress, search, distance, cyk, trie, weaknesses)
}
