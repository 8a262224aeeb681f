"""Jobs that run at two sizes, to show how time and memory grow with ten times the input."""

from dataclasses import dataclass


@dataclass
class Job:
    """`prepare` and `size` make the input, with `$n` for the size; `arguments` then run on it."""

    work: str
    size: int
    prepare: str
    arguments: str


SOURCE = "head -c $n source.txt > a"
TEXTS = "head -c $n a-8m.txt > a; head -c $n b-8m.txt > b"
NEAR_EQUAL = "head -c $n source.txt > a; awk -v step=$(($(wc -l < a) / 50)) 'NR % step == 0 { $0 = $0 1 } 1' a > b"
KEYS = "head -n $n ukrainian-keys.txt > a"
TOML = "for _ in $(seq $n); do cat servers.toml; done > a"

# A search stops at its first match if it writes to /dev/null, hence the `cat`.
JOBS = [
    Job("`compress`, 25 MB", 25_000_000, SOURCE, "compress < a"),
    Job("`compress --best`, 25 MB", 25_000_000, SOURCE, "compress --best < a"),
    Job("`decompress`, 25 MB", 25_000_000, f"{SOURCE}; strtool compress < a > b", "decompress < b"),
    Job("`search -n`, 25 MB", 25_000_000, SOURCE, "search -n return a | cat"),
    Job("`search --algo kmp`, 25 MB", 25_000_000, SOURCE, "search --algo kmp -c return a | cat"),
    Job("`editdist`, unrelated, 100 KB (quadratic)", 100_000, TEXTS, "editdist -f a b"),
    Job("`editdist --script`, 50 edits, 2 MB", 2_000_000, NEAR_EQUAL, "editdist --unit byte --script -f a b"),
    Job("`editdist --pairs`, 150,000 rows", 150_000, f"{KEYS}; tac a | paste a - > b", "editdist --pairs b"),
    Job("`lcs`, 800 KB each", 800_000, TEXTS, "lcs -f a b"),
    Job("`cyk`, 1 MB of TOML", 1, TOML, "cyk -f toml.abnf a"),
    Job("`cyk --tree`, 1 MB of TOML", 1, TOML, "cyk --tree -f toml.abnf a"),
    Job("`trie index`, 150,000 keys", 150_000, KEYS, "trie index -f a -o b"),
    Job("`trie get`, one of 150,000 keys", 150_000, f"{KEYS}; strtool trie index -f a -o b", "trie get b дім"),
    Job("`trie index --words`, 6 MB", 6_000_000, SOURCE, "trie index -f --words a -o b"),
    Job("`trie index --suffixes`, 6 MB", 6_000_000, SOURCE, "trie index -f --suffixes a -o b"),
]
