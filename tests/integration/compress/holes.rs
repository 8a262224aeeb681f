//! Long runs of zeros become holes, wherever those read back as zeros.

use std::os::unix::fs::MetadataExt;

use super::filter;
use crate::common::Scratch;

fn with_zeros() -> (Scratch, Vec<u8>) {
    let content = [vec![0; 3_000_001], b"middle".to_vec(), vec![0; 2_000_000]].concat();
    let scratch = Scratch::new();
    scratch.write("z", filter(&["compress", "-1"], &content));
    (scratch, content)
}

#[test]
fn a_new_file_is_sparse() {
    let (scratch, content) = with_zeros();
    let script = "strtool decompress z -o named && strtool decompress < z > redirected
                  dd of=sparse bs=1 count=0 seek=5000000 2> /dev/null";
    scratch.bash(script).success();
    let on_disk = |name| 512 * scratch.path(name).metadata().unwrap().blocks();
    for name in ["named", "redirected"] {
        assert!(scratch.read(name) == content, "{name}");
        // Not every file system has holes.
        assert!(on_disk(name) < on_disk("sparse") + 200_000, "{name}");
    }
}

#[test]
fn zeros_survive_appending_overwriting_joining_and_damage() {
    let (scratch, content) = with_zeros();
    for (script, expected) in [
        ("echo a > f; strtool decompress < z >> f", [b"a\n", &content[..]].concat()),
        ("echo old > f; strtool decompress < z 1<> f", content.clone()),
        ("{ strtool decompress -c z z; echo a; } > f", [&content, &content, &b"a\n"[..]].concat()),
        ("strtool decompress -f z z -o f", content.repeat(2)),
        ("! { cat z; echo rubbish; } | strtool decompress > f", content.clone()),
    ] {
        scratch.bash(script).success();
        assert!(scratch.read("f") == expected, "{script}");
    }
}
