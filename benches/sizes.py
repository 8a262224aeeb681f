"""Compressed sizes on many kinds of data, since a level that is tuned on a few loses on others."""

import report
from contests import check
from measure import shell

FOLDERS = {
    "A tar of JSON": "tools/perf/pmu-events",
    "A tar of near-duplicates": "arch/arm/configs",
    "A tar of generated headers": "drivers/gpu/drm/amd/include/asic_reg/gc",
    "A tar of documents": "Documentation/translations",
}
COMMANDS = {
    **{kind: f"tar --sort=name -C linux -cf - {folder}" for kind, folder in FOLDERS.items()},
    "A table": "cat names.csv",
    "A genome": "cat ecoli.dna",
    "A counter": "seq 2000000",
    "500 bytes of English": "head -c 500 a-20k.txt",
    "7 KB of English": "head -c 7000 a-20k.txt",
}
PAIRS = {"zstd -3": "-3", "gzip -6": "--format gzip", "gzip -9": "--format gzip -9"}


def table() -> None:
    print(report.header("Data", *(f"`{ours}` over {peer}" for peer, ours in PAIRS.items())))
    for kind, command in COMMANDS.items():
        check(f"{command} > a")
        ratios = (
            len(shell(f"strtool compress {ours} < a").stdout) / len(shell(f"{peer} < a").stdout)
            for peer, ours in PAIRS.items()
        )
        print(report.row(kind, *(f"{ratio:.2f}×" for ratio in ratios)), flush=True)
