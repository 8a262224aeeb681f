//! Compressed input. Each fixture is the output of its format's own tool.

use crate::common::{Scratch, fixture};
use predicates::str::{contains, starts_with};

/// Each holds the numbers from 1 to 300, a line each.
const SUFFIXES: [&str; 5] = ["gz", "bgz", "zst", "xz", "bz2"];

/// Each way to read the file `packed`, and what it prints.
const READERS: [(&str, &str); 9] = [
    ("strtool decompress -c packed | cmp - plain", ""),
    ("strtool decompress < packed | cmp - plain", ""),
    ("strtool compress -t packed", ""),
    ("strtool search --decompress -nx 300 packed", "300:300\n"),
    ("cat packed | strtool search --decompress -c 7", "57\n"),
    ("strtool search -cxf packed plain", "300\n"),
    ("strtool editdist -f packed plain", "0\n"),
    ("strtool trie index -f packed -o index && strtool trie get index 299", "299\n"),
    (
        "strtool trie index -f --words --decompress packed -o index && strtool trie find index 42",
        "packed:42:42\n",
    ),
];

fn packed(name: &str) -> Vec<u8> {
    std::fs::read(fixture(&format!("packed/{name}"))).unwrap()
}

fn numbers() -> String {
    (1..=300).map(|number| format!("{number}\n")).collect()
}

/// A folder with the fixture of `suffix` as `packed`, and its content as `plain`.
fn scratch(suffix: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("plain", numbers()).write("packed", packed(&format!("numbers.{suffix}")));
    scratch
}

#[test]
fn every_command_reads_every_format() {
    for suffix in SUFFIXES {
        let scratch = scratch(suffix);
        for (script, printed) in READERS {
            let done = scratch.bash(script).append_context("case", format!("{suffix}: {script}"));
            done.success().stderr("").stdout(printed);
        }
    }
}

#[test]
fn search_and_raw_leave_a_file_packed() {
    let scratch = scratch("gz");
    scratch.bash("strtool search -cx 123 packed").code(1).stdout("0\n");
    scratch.bash("strtool editdist --raw --max 0 -f packed plain").code(1);
    scratch.bash("strtool trie index --words packed -o index").stderr(contains("--decompress"));
}

#[test]
fn every_member_is_read_on_any_number_of_threads() {
    for suffix in SUFFIXES {
        let scratch = scratch(suffix);
        scratch.write("many", scratch.read("packed").repeat(2500));
        for threads in ["-j1", "-j3"] {
            let done = scratch.strtool(["decompress", threads, "-c", "many"]).assert().success();
            assert!(done.get_output().stdout == numbers().repeat(2500).as_bytes(), "{suffix}");
            let search = ["search", threads, "--decompress", "-cx", "300", "many"];
            scratch.strtool(search).assert().success().stdout("2500\n");
        }
    }
}

#[test]
fn a_cut_a_change_or_rubbish_is_an_error_in_every_command() {
    for suffix in SUFFIXES {
        let scratch = scratch(suffix);
        let whole = scratch.read("packed");
        let mut changed = whole.clone();
        changed[whole.len() / 2] ^= 0x10;
        for (bad, cause) in [
            (whole[..whole.len() - 3].to_vec(), "truncated"),
            (whole[..whole.len() / 2].to_vec(), "truncated"),
            (changed, " data"),
            ([&whole[..], b"rubbish"].concat(), "trailing rubbish"),
        ] {
            scratch.write("packed", bad);
            for (script, _) in READERS {
                let done = scratch
                    .bash(&format!("set -o pipefail; {}", script.replace("cmp - plain", "cat")));
                done.append_context("case", format!("{suffix}: {script}"))
                    .code(2)
                    .stderr(contains(cause));
            }
            assert_eq!(scratch.names(), ["packed", "plain"]);
        }
    }
}

#[test]
fn a_search_whose_output_is_discarded_still_finds_damage() {
    let scratch = scratch("gz");
    scratch.write("packed", [&scratch.read("packed")[..], b"rubbish"].concat());
    let done = scratch.bash("strtool search --decompress 1 packed > /dev/null");
    done.code(2).stderr(contains("trailing rubbish"));
}

#[test]
fn a_bad_file_leaves_no_target_and_is_kept() {
    for suffix in SUFFIXES {
        let (scratch, name) = (Scratch::new(), format!("a.{suffix}"));
        scratch.write(&name, &packed(&format!("numbers.{suffix}"))[..200]);
        let done = scratch.strtool(["decompress", "--rm", &name]).assert();
        done.code(2).stderr(starts_with(format!("strtool: {name}: truncated")));
        assert_eq!(scratch.names(), [name]);
    }
}

#[test]
fn the_suffix_is_dropped_and_tgz_gives_tar() {
    for (name, suffix, target) in
        [("a.zst", "zst", "a"), ("a.tgz", "gz", "a.tar"), ("a.b.xz", "xz", "a.b")]
    {
        let scratch = Scratch::new();
        scratch.write(name, packed(&format!("numbers.{suffix}")));
        scratch.strtool(["decompress", "--rm", name]).assert().success();
        assert_eq!(
            (scratch.names(), scratch.read(target)),
            (vec![target.into()], numbers().into())
        );
    }
}

#[test]
fn zeros_are_padding_only_after_gzip_and_xz() {
    for (suffix, status) in [("gz", 0), ("xz", 0), ("zst", 2), ("bz2", 2)] {
        let script = "head -c 512 /dev/zero >> packed; strtool compress -t packed";
        scratch(suffix).bash(script).append_context("case", suffix).code(status);
    }
}

#[test]
fn a_range_and_the_sizes_count_unpacked_bytes() {
    for suffix in SUFFIXES {
        let scratch = scratch(suffix);
        scratch.bash("strtool decompress --range 18:6 packed").success().stdout("10\n11\n");
        scratch.bash("strtool compress -l packed").success().stdout(contains("1092"));
    }
}

#[test]
fn a_window_past_the_limit_is_refused() {
    for name in ["wide-window.zst", "wide-window.xz"] {
        let done = Scratch::new().strtool(["decompress"]).write_stdin(packed(name)).assert();
        done.code(2).stdout("").stderr(contains("over the limit of 128 MiB"));
    }
}

#[test]
fn content_past_a_limit_is_refused_without_being_kept() {
    let scratch = scratch("gz");
    // Each copy holds 64 MiB.
    scratch.write("zeros", packed("zeros.zst").repeat(100));
    let done = scratch.bash("ulimit -v 900000; strtool -j1 editdist -f zeros plain");
    done.code(2).stderr(starts_with("strtool: zeros: larger than the limit"));
}

#[test]
fn archives_and_other_formats_are_refused_by_name() {
    for (start, format) in
        [(&b"PK\x03\x04"[..], "zip"), (b"7z\xBC\xAF\x27\x1C", "7z"), (b"LZIP\x01", "lzip")]
    {
        let scratch = scratch("gz");
        scratch.write("packed", [start, b"and so on\n"].concat());
        for (script, _) in READERS {
            scratch
                .bash(script)
                .append_context("case", script)
                .stderr(contains(format!(" {format} data")));
        }
    }
}
