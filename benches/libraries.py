"""The Python peers: `libraries.py JOB FILE FILE` prints the answer, and on stderr the time of the job alone.

Each function imports and prepares what its job needs, so that no peer's memory counts against another,
and returns the part to be timed.
"""

import csv
import os
import sys
import time
import tomllib
from collections.abc import Callable
from functools import partial
from pathlib import Path

Job = Callable[[], object]


def rapidfuzz(kind: str, a: bytes, b: bytes) -> Job:
    from rapidfuzz.distance import Indel, Levenshtein

    jobs: dict[str, Job] = {
        "plain": lambda: Levenshtein.distance(a, b),
        "banded": lambda: Levenshtein.distance(a, b, score_hint=64),
        "indel": lambda: Indel.distance(a, b),
        "costs": lambda: Levenshtein.distance(a, b, weights=(2, 3, 4)),
        "script": lambda: len(Levenshtein.editops(a, b)),
    }
    return jobs[kind]


def edlib_distance(a: bytes, b: bytes) -> Job:
    import edlib

    return lambda: edlib.align(a, b)["editDistance"]


def nearest(entries: bytes, queries: bytes) -> Job:
    import numpy
    from rapidfuzz.distance import Levenshtein
    from rapidfuzz.process import cdist

    lists = queries.decode().splitlines(), entries.decode().splitlines()
    return lambda: cdist(*lists, scorer=Levenshtein.distance, dtype=numpy.uint8, workers=-1).min(axis=1).sum()


def count_joined(metric: str, left: bytes, right: bytes) -> Job:
    import numpy
    from rapidfuzz.distance import JaroWinkler, Levenshtein
    from rapidfuzz.process import cdist

    scorer = (JaroWinkler if metric == "jaro-winkler" else Levenshtein).normalized_similarity
    names = [[row["name"] for row in csv.DictReader(table.decode().splitlines())] for table in (left, right)]
    return lambda: numpy.count_nonzero(cdist(*names, scorer=scorer, score_cutoff=0.8, workers=-1).max(axis=1))


def join_by_tfidf(left: bytes, right: bytes) -> Job:
    import numpy
    from sklearn.feature_extraction.text import TfidfVectorizer
    from sparse_dot_topn import sp_matmul_topn

    def count() -> object:
        a, b = ([row["name"] for row in csv.DictReader(table.decode().splitlines())] for table in (left, right))
        vectors = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 3), dtype=numpy.float32).fit_transform(a + b)
        return sp_matmul_topn(vectors[: len(a)], vectors[len(a) :].T, 1, threshold=0.5, n_threads=os.cpu_count()).nnz

    return count


def word_error_rate(said: bytes, heard: bytes) -> Job:
    import jiwer

    return lambda: f"{jiwer.wer(said.decode().splitlines(), heard.decode().splitlines()):.4f}"


def count_corrected(counts: bytes, typos: bytes) -> Job:
    from symspellpy import SymSpell, Verbosity

    speller = SymSpell(2)
    for word, count in map(str.split, counts.decode().splitlines()):
        speller.create_dictionary_entry(word, int(count))
    return lambda: sum(bool(speller.lookup(typo, Verbosity.TOP, 2)) for typo in typos.decode().splitlines())


def longest_common_substring(a: bytes, b: bytes) -> Job:
    import numpy
    import pydivsufsort

    def length() -> object:
        joined = b"\0".join([a, b])
        suffixes = pydivsufsort.divsufsort(joined)
        shared_with_next = pydivsufsort.kasai(joined, suffixes)
        changes_side = numpy.flatnonzero(numpy.diff(suffixes > len(a)))
        return shared_with_next[changes_side].max()

    return length


def count_grammatical(grammar_text: bytes, sentences: bytes) -> Job:
    import nltk

    grammar = nltk.CFG.fromstring(grammar_text.decode())
    parser = nltk.parse.LeftCornerChartParser(grammar)

    def is_grammatical(words: list[str]) -> bool:
        spanning = parser.chart_parse(words).select(start=0, end=len(words), lhs=grammar.start())
        return any(edge.is_complete() for edge in spanning)

    return lambda: sum(is_grammatical(line.split()) for line in sentences.decode().splitlines())


def lark_tree(grammar: bytes, document: bytes) -> Job:
    import lark

    parser = lark.Lark(grammar.decode(), parser="lalr")
    return lambda: len(parser.parse(document.decode()).children)


JOBS: dict[str, Callable[[bytes, bytes], Job]] = {
    **{f"rapidfuzz-{kind}": partial(rapidfuzz, kind) for kind in ("plain", "banded", "indel", "costs", "script")},
    **{f"join-{metric}": partial(count_joined, metric) for metric in ("levenshtein", "jaro-winkler")},
    "join-tfidf": join_by_tfidf,
    "rapidfuzz-nearest": nearest,
    "edlib": edlib_distance,
    "jiwer": word_error_rate,
    "symspellpy": count_corrected,
    "divsufsort": longest_common_substring,
    "nltk": count_grammatical,
    "lark": lark_tree,
    "tomllib": lambda _grammar, document: lambda: len(tomllib.loads(document.decode())),
}


def main(name: str, first: str, second: str) -> None:
    job = JOBS[name](Path(first).read_bytes(), Path(second).read_bytes())
    began = time.perf_counter()
    print(job())
    print(f"seconds: {time.perf_counter() - began}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
