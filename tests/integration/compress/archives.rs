//! Folders, the standard formats, extraction and `--index`.

use crate::common::{Random, Scratch};

fn tree() -> Scratch {
    let scratch = Scratch::new();
    scratch.write(format!("d/{0}/{0}", "long".repeat(40)), "long\n").write("d/run", "run\n");
    let odd = r"echo odd > d/$'caf\xe9'; mkdir d/empty; ln -s run d/link; chmod 755 d/run";
    scratch.shows(&[(odd, "")]);
    scratch
}

#[test]
fn a_folder_comes_back_from_every_format() {
    let scratch = tree();
    for suffix in ["tar", "tar.huf", "tgz", "tar.zst", "tar.xz", "zip"] {
        let script = format!(
            "strtool compress d -o a.{suffix} && strtool compress -j1 d -o b.{suffix} &&
            cmp a.{suffix} b.{suffix} && strtool decompress -x a.{suffix} -o {suffix} &&
            diff -r --no-dereference d {suffix}/d && test -x {suffix}/d/run"
        );
        scratch.shows(&[(&script, "")]);
    }
    scratch.shows(&[
        ("mkdir gnu; tar -C gnu -xf a.tgz; diff -r --no-dereference d gnu/d", ""),
        ("strtool decompress -xl -g run a.zip", "4\td/run\n"),
        ("strtool decompress -xc -g run a.tar.xz; strtool decompress -xt a.zip", "run\n"),
    ]);
    scratch.fails_with("strtool decompress -x a.zip", "-f");
    scratch.fails_with("strtool decompress a.zip", "-x");
    scratch.fails_with("strtool compress --rm d", "--rm");
    scratch.fails_with("strtool compress d/run -o run.bz2", "--format");
}

#[test]
fn nothing_is_extracted_outside_the_folder() {
    let scratch = Scratch::new();
    let make = "mkdir out; echo x > f; ln -s .. l; tar -P --transform 's,^f,../up,' -cf up.tar f
        tar --transform 's,^f,l/through,' -cf link.tar l f";
    scratch.shows(&[(make, "")]);
    scratch.fails_with("strtool decompress -x -o out up.tar", "up.tar{../up}");
    scratch.fails_with("strtool decompress -x -o out link.tar", "link.tar{l/through}");
    assert!(!scratch.path("up").exists() && !scratch.path("through").exists());
}

#[test]
fn a_cut_archive_leaves_no_partial_file() {
    let scratch = Scratch::new();
    scratch.write("f", Random::new(1).bytes(100_000));
    scratch.fails_with("tar -c f | head -c 50000 | strtool decompress -x -o out", "truncated");
    scratch.shows(&[("ls -A out", "")]);
}

#[test]
fn zstd_and_xz_take_ranges_and_list_their_sizes() {
    let scratch = Scratch::new();
    scratch.shows(&[("seq 1000000 1999999 > f", "")]);
    for options in ["--format zstd -T2", "--format zstd --long=23 -n", "--format xz -1"] {
        let script = format!(
            "strtool compress {options} -fo c f; strtool decompress -c c | cmp - f
            strtool decompress --range 7200000:8 c; strtool decompress -l c | grep -c ' 8000000 '"
        );
        scratch.shows(&[(&script, "1900000\n1\n")]);
    }
}

#[test]
fn memory_lifts_the_limit_on_a_window() {
    let scratch = Scratch::new();
    scratch.fails_with(
        "seq 3000000 | strtool compress --format zstd --long=28 > c; strtool decompress -t c",
        "--memory",
    );
    scratch.shows(&[("strtool decompress -t --memory 256M c", "")]);
}

#[test]
fn an_index_changes_no_result() {
    let mut random = Random::new(2);
    let mut text = String::new();
    for rare in ["Kelvin", "request-1f3a", "", "\u{212A}ELVIN", "", "a\0nul", "request-77"] {
        text += &random.text(&["lorem ", "ipsum ", "dolor\n", "sit\r\n"], 150_000);
        text += rare;
    }
    let scratch = Scratch::new();
    scratch.write("f", text);
    scratch.shows(&[("strtool compress --index f; strtool compress --index f -o f.zst", "")]);
    for options in [
        "-nb request-1f3a",
        "-ain -C2 kelvin",
        "request-77",
        "-c absent",
        "-anE 'request-[0-9]+|Kelvin'",
        "-cv request",
        "-aP '(?i)KELVIN'",
        "-ak1 requist",
        "-a --json request --not 77",
    ] {
        let search = |file| {
            let script = format!("strtool search --decompress {options} < {file}");
            scratch.bash(&script).get_output().clone()
        };
        assert!(search("f.huf") == search("f") && search("f.zst") == search("f"), "{options}");
    }
    let mut file = scratch.read("f.zst");
    let last = file.windows(4).rposition(|bytes| bytes == b"sIdx").unwrap();
    file[last + 30] ^= 1;
    scratch.write("f.zst", file).fails_with("strtool search --decompress absent f.zst", "damaged");
}
