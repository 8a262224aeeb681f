//! What the end-to-end tests share: a scratch folder in which to run the binary.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

pub const BINARY: &str = env!("CARGO_BIN_EXE_strtool");

/// Only turns a hang into a failure; no test measures time.
const PATIENCE: Duration = Duration::from_secs(300);

/// A folder that is removed when the test ends.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders above it.
    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones too, in order.
    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().to_string_lossy().into_owned())
            .collect();
        names.sort();
        names
    }

    /// `strtool ARGUMENTS…` in this folder, ready for `write_stdin`, `env` and `assert`.
    pub fn strtool(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(self.0.path()).timeout(PATIENCE);
        command
    }

    /// Runs each script in turn. It must print its text, on stdout and stderr together, where
    /// `exit N` stands last for a status other than 0.
    #[track_caller]
    pub fn shows(&self, steps: &[(&str, &str)]) -> &Self {
        for (script, expected) in steps {
            let run = self.bash(&format!("exec 2>&1\n({script}\n) || echo exit $?"));
            assert_eq!(String::from_utf8_lossy(&run.get_output().stdout), *expected, "{script}");
        }
        self
    }

    /// The script must exit 2, with an error that holds `cause`.
    #[track_caller]
    pub fn fails_with(&self, script: &str, cause: &str) -> &Self {
        self.bash(script).code(2).stderr(predicates::str::contains(cause));
        self
    }

    /// Runs a bash script in this folder, with `strtool` on its PATH.
    pub fn bash(&self, script: &str) -> Assert {
        let folder = Path::new(BINARY).parent().unwrap().display();
        let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command.args(["-c", script]).current_dir(self.0.path()).timeout(PATIENCE);
        command.env("PATH", path).env("LC_ALL", "C.UTF-8").assert()
    }
}

/// A file under `tests/fixtures`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// A small seeded generator (SplitMix64), so that test data is the same on every run.
pub struct Random(u64);

impl Random {
    /// One of many streams. `PROPTEST_RNG_SEED` changes them all, as it does the library's tests.
    pub fn new(stream: u64) -> Self {
        let seed =
            std::env::var("PROPTEST_RNG_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap());
        Self(stream ^ seed << 32)
    }

    /// A number in `0..bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        (0..len).map(|_| self.below(256) as u8).collect()
    }

    /// `count` of `pieces`, joined.
    pub fn text(&mut self, pieces: &[&str], count: usize) -> String {
        (0..count).map(|_| pieces[self.below(pieces.len())]).collect()
    }
}
