"""The Python peers: `libraries.py JOB FILE FILE` prints the answer, and on stderr the time of the job alone."""

import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

import edlib
import numpy
import pydivsufsort
from rapidfuzz import process
from rapidfuzz.distance import Indel, Levenshtein


def nearest(entries: bytes, queries: bytes) -> object:
    lists = queries.decode().splitlines(), entries.decode().splitlines()
    distances = process.cdist(*lists, scorer=Levenshtein.distance, dtype=numpy.uint8, workers=-1)
    return distances.min(axis=1).sum()


def longest_common_substring(a: bytes, b: bytes) -> object:
    joined = b"\0".join([a, b])
    suffixes = pydivsufsort.divsufsort(joined)
    shared_with_next = pydivsufsort.kasai(joined, suffixes)
    changes_side = numpy.flatnonzero(numpy.diff(suffixes > len(a)))
    return shared_with_next[changes_side].max()


def count_grammatical(grammar_text: bytes, sentences: bytes) -> object:
    nltk = sys.modules["nltk"]
    grammar = nltk.CFG.fromstring(grammar_text.decode())
    parser = nltk.parse.LeftCornerChartParser(grammar)

    def is_grammatical(words: list[str]) -> bool:
        spanning = parser.chart_parse(words).select(start=0, end=len(words), lhs=grammar.start())
        return any(edge.is_complete() for edge in spanning)

    return sum(is_grammatical(line.split()) for line in sentences.decode().splitlines())


JOBS: dict[str, Callable[[bytes, bytes], object]] = {
    "rapidfuzz": Levenshtein.distance,
    "rapidfuzz-banded": lambda a, b: Levenshtein.distance(a, b, score_hint=64),
    "rapidfuzz-indel": Indel.distance,
    "rapidfuzz-costs": lambda a, b: Levenshtein.distance(a, b, weights=(2, 3, 4)),
    "rapidfuzz-script": lambda a, b: len(Levenshtein.editops(a, b)),
    "rapidfuzz-nearest": nearest,
    "edlib": lambda a, b: edlib.align(a, b)["editDistance"],
    "divsufsort": longest_common_substring,
    "nltk": count_grammatical,
    "tomllib": lambda _grammar, document: int(bool(tomllib.loads(document.decode()))),
}


def main(job: str, first: str, second: str) -> None:
    if job == "nltk":
        # Only here, or its memory would count against the other peers.
        __import__("nltk")
    began = time.perf_counter()
    print(JOBS[job](Path(first).read_bytes(), Path(second).read_bytes()))
    print(f"seconds: {time.perf_counter() - began}", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
