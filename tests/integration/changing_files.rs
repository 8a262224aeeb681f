//! Another process changes a mapped file under a command. The answer may be anything, but no command
//! may panic or die of a signal.

use std::fs::File;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::common::{Random, Scratch};

/// Bytes that start, continue and end characters and lines, so that what was checked stops being true.
const UPSETTING: [u8; 8] = [0xF0, 0xE2, 0xC3, 0xA9, 0xFF, b'\n', b'e', b'\r'];

/// Runs each command a few times, while bytes of `name` from `start` on flicker.
fn assert_survive(scratch: &Scratch, name: &str, start: usize, commands: &[&str]) {
    let file = File::options().read(true).write(true).open(scratch.path(name)).unwrap();
    let mapping = memmap2::MmapRaw::map_raw(&file).unwrap();
    let is_over = AtomicBool::new(false);
    let flicker = || {
        let mut random = Random::new(1);
        while !is_over.load(Ordering::Relaxed) {
            let at = start + random.below(mapping.len() - start);
            // SAFETY: `at` lies in the mapping, to which this process holds no reference.
            unsafe {
                let byte = mapping.as_mut_ptr().add(at);
                let old = byte.read_volatile();
                for _ in 0..20 {
                    byte.write_volatile(UPSETTING[random.below(UPSETTING.len())]);
                }
                byte.write_volatile(old);
            }
        }
    };
    let deaths: Vec<_> = std::thread::scope(|scope| {
        scope.spawn(flicker);
        let runs = commands.iter().cycle().take(3 * commands.len()).map(|command| {
            let done = scratch.bash(&format!("strtool -j1 {command} > printed"));
            (command, done.get_output().clone())
        });
        let deaths = runs.filter(|(_, run)| !matches!(run.status.code(), Some(0..=2))).collect();
        is_over.store(true, Ordering::Relaxed);
        deaths
    });
    assert!(deaths.is_empty(), "{deaths:#?}");
}

#[test]
fn every_search_engine_survives() {
    let scratch = Scratch::new();
    scratch.write("text", Random::new(2).text(&["é", "e", "É", "€", "😀", " ", "été\n"], 60_000));
    let commands = [
        "-c éé€",
        "-c --algo kmp éé€",
        "-c --algo bm éé€",
        "-c --algo naive éé€",
        "-ci ÉÉ€",
        "-cw été",
        "-cx été",
        "-c -k1 éé€e😀",
        "-ci -k2 éé€e😀é",
        "-c -e éé€ -e e😀e",
        "-nio éé€",
        "-cE 'é+[[:alpha:]]€.$'",
        "-cE '(é|€)\\1e'",
        "-cP 'é(?=.€)'",
        "-c été --not €",
        "--json éé",
        "--offsets éé",
    ];
    let commands = commands.map(|options| format!("search --mmap -a {options} text"));
    assert_survive(&scratch, "text", 0, &commands.each_ref().map(String::as_str));
}

#[test]
fn every_query_of_an_index_survives() {
    let scratch = Scratch::new();
    let list = format!("key\t{}\nkéy\t1.5\nkéys\t2e3\n", "é".repeat(1000));
    scratch.write("list", list).write("queries", "key\nkéy\n".repeat(1500));
    scratch.bash("strtool trie index list -o index").success();
    let commands = [
        "trie get --json index < queries",
        "trie get --color always index < queries",
        "trie longest --json index < queries",
        "trie fuzzy --json -k1 index < queries",
        "trie prefix --json --top 2 index k",
        "trie list --json index",
    ];
    assert_survive(&scratch, "index", scratch.read("index").len() - 2100, &commands);
}
