//! `strtool trie`, end to end.

mod change;
mod drawing;
mod faults;
mod find;
mod keys;
mod lists;
mod stored;
mod text;
mod update;

use crate::common::Scratch;
use assert_cmd::assert::Assert;
use predicates::str::contains;

impl Scratch {
    /// A folder with `list` indexed as `i`.
    fn with_keys(list: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write("list", list).trie("index list -o i").success();
        scratch
    }

    /// Runs `strtool trie` with `arguments`, as bash reads them.
    fn trie(&self, arguments: &str) -> Assert {
        self.bash(&format!("strtool trie {arguments}"))
    }

    /// Asserts that `strtool trie ARGUMENTS` succeeds, and prints `expected` and nothing else.
    #[track_caller]
    fn prints(&self, arguments: &str, expected: impl AsRef<[u8]>) {
        self.trie(arguments).success().stdout(expected.as_ref().to_vec()).stderr("");
    }

    /// Asserts that `strtool trie ARGUMENTS` prints `expected`, and answers "no".
    #[track_caller]
    fn denies(&self, arguments: &str, expected: &'static str) {
        self.trie(arguments).code(1).stdout(expected).stderr("");
    }

    /// Asserts that `strtool trie ARGUMENTS` fails with `message`, and prints no result.
    #[track_caller]
    fn refuses(&self, arguments: &str, message: &str) {
        self.trie(arguments).code(2).stdout("").stderr(contains(message));
    }
}
