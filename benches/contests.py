"""What is measured against what. Each area makes the files that it needs as it goes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import antlr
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
    files: tuple[str, str] | None = None
    """What strtool and the peer write, if their sizes are to be compared."""


Contests = Iterator[Speed]


def check(command: str) -> None:
    shell(f"({command}) || exit 2")


def quiet(*commands: str) -> dict[str, str]:
    return {command.split()[0]: f"{command} > /dev/null" for command in commands}


def both_ways(work: str, options: str, file: str, peer: str, threads: str = "") -> Contests:
    """Compressing and decompressing, with one peer for both size and speed."""
    check(f"strtool compress {options} -c {file} > ours && strtool decompress < ours | cmp - {file}")
    check(f"{peer} -c {file} > theirs")
    ours, theirs = f"compress {options} -c {file} > /dev/null", f"{peer} {threads} -c {file} > /dev/null"
    yield Speed(work, ours, {peer: theirs}, files=("ours", "theirs"))
    yield Speed("Decompressing it", "decompress -c ours > /dev/null", {peer: f"{peer} -dc < theirs > /dev/null"})


def compress() -> Contests:
    inputs = {"English": "english.txt", "C source": "source-64m.txt", "Executable": "binary.bin", "Log": "access.log"}
    for label, file in inputs.items():
        yield from both_ways(label, "", file, "zstd -3", "-T0")
    for label in ("English", "Executable"):
        yield from both_ways(f"{label}, `-1`", "-1", inputs[label], "lz4")
    yield from both_ways("English, `--best`", "-9", "english.txt", "lbzip2 -9")
    text = "source-64m.txt"
    check(f"strtool compress --format gzip -c {text} > ours.gz && pigz -c {text} > s.gz && bgzip -c {text} > b.gz")
    writing = f"compress --format gzip -c {text} > /dev/null"
    yield Speed("C source, `--format gzip`", writing, quiet(f"pigz -c {text}"), files=("ours.gz", "s.gz"))
    yield Speed("Unpacking gzip", "decompress -c s.gz > /dev/null", quiet("igzip -dc s.gz", "libdeflate-gzip -dc s.gz"))
    yield Speed("Unpacking BGZF", "decompress -c b.gz > /dev/null", quiet("bgzip -@$(nproc) -dc b.gz"))


def formats() -> Contests:
    text, folders = "source-64m.txt", "linux/fs linux/net"
    yield from both_ways("C source, `--format zstd`", "--format zstd", text, "zstd -T0")
    yield from both_ways("C source, `--format xz`", "--format xz", text, "xz -T0")
    for suffix, name, peer in [
        ("tar.gz", "tar, pigz", f"tar -I pigz -cf theirs.tar.gz {folders}"),
        ("zip", "zip", f"zip -qry - {folders} > theirs.zip"),
    ]:
        ours, files = f"compress -f {folders} -o ours.{suffix}", (f"ours.{suffix}", f"theirs.{suffix}")
        yield Speed(f"4,000 files to `.{suffix}`", ours, {name: peer}, files=files)
    yield Speed("Unpacking that zip", "decompress -xf theirs.zip -o x", {"unzip": "unzip -qo theirs.zip -d y"})


def archives() -> Contests:
    check("cd linux; tar -cf - fs net kernel | pigz > ../t.tar.gz; zip -qry - fs net kernel > ../t.zip")
    for file in ("t.tar.gz", "t.zip"):
        yield Speed(
            f"In a `{file[1:]}`", f"search --archives -h Torvalds {file}", {"ugrep": f"ugrep -zFh Torvalds {file}"}
        )
    check("git init -q linux; sed -i '\\|^/\\*$|d' linux/.gitignore")
    tree = "-n kmalloc_array linux | sort"
    yield Speed("`--project`, the Linux tree", f"search --project {tree}", {"rg": f"rg -F {tree}"})
    check("strtool compress --format zstd --index -c source.txt > i.zst && zstd -c source.txt > s.zst")
    word = "-an acpi_ev_gpe_dispatch"
    for work, name, peer in [
        ("A rare name, with `--index`", "rg -z", f"rg -zF {word} s.zst"),
        ("The same, beside the plain file", "rg", f"rg -F {word} source.txt"),
    ]:
        yield Speed(work, f"search --decompress {word} i.zst", {name: peer})


def rewrite() -> Contests:
    for work, arguments in [
        ("`--replace` with a group", "-a '([a-z]+)_lock\\(' --replace 'do_$1(' source.txt"),
        ("`--multiline`", "--multiline -an 'if \\(ret\\)\\s+return ret;' source.txt"),
    ]:
        yield Speed(work, f"search -E {arguments}", {"rg": f"rg {arguments}"})
    ours, sed = "search -a --passthru kmalloc --replace allocate", "sed s/kmalloc/allocate/g"
    yield Speed("`--replace --passthru`", f"{ours} source.txt | wc -l", {"sed": f"{sed} source.txt | wc -l"}, False)
    awk = "awk '/^static / { sum += holds; holds = 0 } /kmalloc/ { holds = 1 } END { print sum + holds }' source.txt"
    yield Speed("`--record-start`", "search -ac --record-start '^static ' kmalloc source.txt", {"awk": awk})
    check("cat ecoli.dna col.dna usa300.dna | fold -w 300 > a")
    repeat = "-c 'ATG.{100}TAA' a"
    yield Speed("A counted repeat", f"search -E {repeat}", {"grep": f"grep -P {repeat}", "rg": f"rg {repeat}"})
    check('for n in $(seq 20); do echo ">$n"; fold -w 70 ecoli.dna; echo; done > a.fa')
    sites = "GATTACAGCTGGC a.fa | wc -l"
    yield Speed("`--both-strands`", f"search --both-strands {sites}", {"seqkit": f"seqkit locate --bed -ip {sites}"})


def search() -> Contests:
    for work, arguments in [
        ("One word in 256 MiB", "-c kmalloc_array source.txt"),
        ("Printing a common word", "-n return source.txt"),
        ("Russian with `-i`", "-ci человек russian.txt"),
        ("10 words", "-c -f 10-words.txt source.txt"),
        ("10,000 words in 40 MB", "-c -f 10000-words.txt english.txt"),
    ]:
        yield Speed(work, f"search {arguments}", {peer: f"{peer} -F {arguments}" for peer in ("grep", "rg", "ugrep")})
    for work, pattern in [
        ("`-E`, a literal suffix", "[A-Z]+_RESUME"),
        ("`-E`, a whole line", r"^#include <linux/[a-z]+\.h>$"),
        ("`-E`, IP addresses", r"[0-9]{1,3}(\.[0-9]{1,3}){3}"),
        ("`-E`, no literal", "[a-z]{5} [a-z]{5} [a-z]{5} [a-z]{5}"),
    ]:
        counting = f"-ac '{pattern}' source.txt"
        yield Speed(work, f"search -E {counting}", {"rg": f"rg {counting}", "ugrep": f"ugrep -E {counting}"})
    perl = r"-acP '(?<=struct )\w+_ops\b' source.txt"
    yield Speed("`-P`, a look-behind", f"search {perl}", {peer: f"{peer} {perl}" for peer in ("grep", "ugrep")})
    check("pigz -c source-64m.txt > s.gz && zstd -c source-64m.txt > s.zst")
    for packing, file in [("gzip", "s.gz"), ("zstd", "s.zst")]:
        peers = {peer: f"{peer} -zFc Torvalds {file}" for peer in ("rg", "ugrep")}
        yield Speed(f"64 MiB in {packing}", f"search --decompress -c Torvalds {file}", peers)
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
        ("Unrelated 100 KB texts", texts, "rapidfuzz-plain"),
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
    for work, files in [
        ("two 2.8 MB genomes", "col.dna usa300.dna"),
        ("8 MB texts that share little", "a-8m.txt source-8m.txt"),
    ]:
        yield Speed(f"`lcs`, {work}", f"lcs --length -f {files}", {"divsufsort": library(f"divsufsort {files}")})


def copies() -> Contests:
    files = "$(find linux/drivers/net -name '*.c' | sort | head -n 2000)"
    peer = quiet(f"sim_text -p -r 24 {files}")
    yield Speed("`lcs --copies`, 2,000 files of C", f"lcs --copies --min-length 50 {files} > /dev/null", peer)
    check("for name in col usa300; do { echo '>x'; fold -w 70 $name.dna; echo; } > $name.fa; done")
    mummer = {"MUMmer": "mummer -maxmatch -b -l 100 col.fa usa300.fa | grep -vc '>'"}
    yield Speed("`lcs --both-strands`", "lcs -f --both-strands --min-length 100 col.fa usa300.fa | wc -l", mummer)
    check("awk 'NR % 97 == 0 { print last } NR % 89 > 0 { print; last = $0 }' a-8m.txt > b")
    count = "a-8m.txt b | grep -c '^[-+]'"
    yield Speed("`editdist --diff`, 8 MB", f"editdist --diff {count}", {"diff": f"diff -au --minimal {count}"})


def tables() -> Contests:
    files = "typed.csv names.csv"
    for work, metric in [("Joining 4,000 with 50,000 names", "levenshtein"), ("By Jaro-Winkler", "jaro-winkler")]:
        join = f"editdist --join {files} --column name --metric {metric} --min-similarity 0.8"
        count = "awk -F, 'NR > 1 && $NF >= 0.8' | wc -l"
        yield Speed(work, f"{join} | {count}", {"RapidFuzz": library(f"join-{metric} {files}")})
    join = f"editdist --join {files} --column name --metric tfidf --min-similarity 0.5 > /dev/null"
    yield Speed("By TF-IDF", join, {"sparse_dot_topn": library(f"join-tfidf {files}")}, False)
    files = "said.txt heard.txt"
    rate = f"editdist -f --total --unit word --rate {files}"
    yield Speed("Word error rate, 100,000 lines", rate, {"jiwer": library(f"jiwer {files}")})
    check("strtool trie index -f --column 1 --column 2 counts.txt -o counts.trie")
    for work, options in [("20,000 suggestions", "-k2 --swaps"), ("With `--typos`", "--typos")]:
        suggest = f"trie fuzzy {options} --top 1 counts.trie < misspelt.txt > /dev/null"
        yield Speed(work, suggest, {"symspellpy": library("symspellpy counts.txt misspelt.txt")}, False)


def cyk() -> Contests:
    yield Speed(
        "200 verdicts, 4,000 ambiguous rules",
        "cyk phrases.cfg < sentences.txt | grep -c yes",
        {"NLTK": library("nltk phrases.cfg sentences.txt")},
    )
    for work, files, peer in [
        ("A tree of 1 MB of TOML", "toml.abnf servers.toml", "tomllib"),
        ("A tree of 2 MB of JSON", "json.lark records.json", "Lark"),
    ]:
        yield Speed(work, f"cyk -f --tree {files} > /dev/null", {peer: library(f"{peer.lower()} {files}")}, False)
    antlr.prepare()
    for language in antlr.LANGUAGES:
        tree = f"cyk -f --tree --start {language.start} {language.grammar()} {language.input} > /dev/null"
        yield Speed(f"A tree of 2 MB of {language.name}, by ANTLR's grammar", tree, {"ANTLR": language.peer(1)})
        yield Speed("The same", tree, {"ANTLR, warm": language.peer(8)})


def indexing(work: str, keys: str) -> Speed:
    peer = {"marisa": f"marisa-build -o marisa {keys}"}
    return Speed(work, f"trie index -f {keys} -o ours", peer, files=("ours", "marisa"))


def trie() -> Contests:
    for language in ("English", "Ukrainian"):
        keys = f"{language.lower()}-keys.txt"
        count = Path(keys).read_bytes().count(b"\n")
        yield indexing(f"Indexing {count:,} {language} keys", keys)
        check(f"strtool trie get ours < {keys} | cmp - {keys}")
        queries = f"< {keys} > /dev/null"
        yield Speed("Looking them all up", f"trie get ours {queries}", {"marisa": f"marisa-lookup marisa {queries}"})
    check("tr -d '\\t' < source-8m.txt | grep -a . > lines")
    yield indexing("Indexing lines of C", "lines")
    text = "source-64m.txt"
    check(f"strtool trie index -f --suffixes {text} -o ours")
    peer = {"rg": f"rg -F --count-matches Torvalds {text}"}
    yield Speed("`find -c` in 64 MiB, with `--suffixes`", "trie find -c ours Torvalds", peer, files=("ours", text))


def portable() -> Contests:
    """Without vector instructions."""
    check("strtool compress -c english.txt > ours && zstd -c english.txt > theirs")
    word = "-c kmalloc_array source.txt"
    for work, ours, peer in [
        ("Compressing English", "compress -c english.txt > /dev/null", quiet("zstd -T0 -c english.txt")),
        ("Decompressing it", "decompress -c ours > /dev/null", quiet("zstd -dc theirs")),
        ("Searching for one word", f"search {word}", {"rg": f"rg -F {word}"}),
    ]:
        yield Speed(work, ours, peer, vector_level="off")


def placement() -> Contests:
    """What src/io/threads/placement.rs gains. It does nothing where it cannot learn a thread's core."""
    check("echo 'int sched_getcpu(void) { return -1; }' | cc -shared -x c -o unplaced.so -")
    job = "compress -1c a-8m.txt > /dev/null"
    ours = "; strtool ".join([job] * 50)
    peer = {"strtool, unplaced": f"export LD_PRELOAD=./unplaced.so; strtool {ours}"}
    yield Speed("`compress -1` of 8 MB, 50 times", ours, peer)


BY_AREA: dict[str, Callable[[], Contests]] = {
    area.__name__: area
    for area in (compress, formats, search, archives, rewrite, distance, copies, tables, cyk, trie, portable, placement)
}
