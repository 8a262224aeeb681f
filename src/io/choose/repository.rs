//! What a git repository and git's configuration say of the files to ignore.
//!
//! Only two settings matter, and the crates that read all of git-config(1) take longer to build than
//! the rest of the input pipeline.

use std::env::var_os;
use std::fs;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use crate::io::system::paths::as_path;

/// As in git, it ends a circle of files that include each other.
const MAX_INCLUDE_DEPTH: usize = 10;

pub struct Repository {
    /// The files of patterns that hold throughout. A later one overrides an earlier.
    pub excludes: Vec<PathBuf>,
    pub ignores_case: bool,
}

impl Repository {
    /// The repository whose top is `folder`, if it is one's.
    pub fn at(folder: &Path) -> Option<Self> {
        let mut git = folder.join(".git");
        // A submodule or a linked work tree has a file that points to its data.
        if !git.metadata().ok()?.is_dir() {
            git = folder.join(as_path(read(&git).strip_prefix(b"gitdir:")?.trim()));
        }
        let common = git.join(as_path(read(&git.join("commondir")).trim()));
        let mut repository = Self::configured(folder, Some(common.join("config")));
        repository.excludes.push(common.join("info/exclude"));
        Some(repository)
    }

    /// The user's settings alone, for a `folder` in no repository.
    pub fn none(folder: &Path) -> Self {
        Self::configured(folder, None)
    }

    fn configured(top: &Path, own_config: Option<PathBuf>) -> Self {
        let home = variable("HOME");
        let user_folder =
            variable("XDG_CONFIG_HOME").or_else(|| Some(home.as_ref()?.join(".config")));
        let in_user_folder = |name| Some(user_folder.as_ref()?.join("git").join(name));
        let system = variable("GIT_CONFIG_SYSTEM").unwrap_or("/etc/gitconfig".into());
        let system = variable("GIT_CONFIG_NOSYSTEM").is_none().then_some(system);
        let global = match variable("GIT_CONFIG_GLOBAL") {
            Some(file) => [Some(file), None],
            None => [in_user_folder("config"), home.as_ref().map(|home| home.join(".gitconfig"))],
        };
        let mut settings =
            Settings { excludes_file: in_user_folder("ignore"), ignores_case: false, home };
        for file in [system].into_iter().chain(global).chain([own_config]).flatten() {
            settings.read(&file, 0);
        }
        let excludes = settings.excludes_file.map(|file| top.join(file)).into_iter().collect();
        Self { excludes, ignores_case: settings.ignores_case }
    }
}

struct Settings {
    excludes_file: Option<PathBuf>,
    ignores_case: bool,
    home: Option<PathBuf>,
}

impl Settings {
    fn read(&mut self, file: &Path, depth: usize) {
        for (key, value) in entries(&read(file)) {
            let path = || match (value.strip_prefix(b"~/"), &self.home) {
                (Some(rest), Some(home)) => home.join(as_path(rest)),
                _ => as_path(&value).to_owned(),
            };
            match &key[..] {
                b"core.excludesfile" => self.excludes_file = Some(path()),
                b"core.ignorecase" => {
                    self.ignores_case = !matches!(
                        &value.to_ascii_lowercase()[..],
                        b"false" | b"no" | b"off" | b"0" | b""
                    );
                }
                b"include.path" if depth < MAX_INCLUDE_DEPTH => {
                    self.read(&file.parent().unwrap_or(file).join(path()), depth + 1);
                }
                _ => {}
            }
        }
    }
}

/// Each `section.name` of a configuration file, in small letters, with its value.
fn entries(text: &[u8]) -> Vec<(Vec<u8>, Vec<u8>)> {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text).replace("\r\n", "\n");
    let (mut section, mut entries, mut rest) = (&[][..], Vec::new(), &text[..]);
    while !rest.is_empty() {
        rest = rest.trim_ascii_start();
        if let Some((name, after)) =
            rest.strip_prefix(b"[").and_then(|rest| rest.split_once_str("]"))
        {
            (section, rest) = (name, after);
            continue;
        }
        let name_len =
            rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-').count();
        let key = [section, b".", &rest[..name_len]].concat().to_ascii_lowercase();
        rest = &rest[name_len..];
        let value = take_value(&mut rest);
        // A name alone means "true".
        let value = value.strip_prefix(b"=").map_or(&b"true"[..], <[u8]>::trim_ascii_start);
        entries.push((key, value.to_vec()));
    }
    entries
}

/// Takes the rest of a line, and returns it without its quotes, escapes, comment and outer spaces.
fn take_value(rest: &mut &[u8]) -> Vec<u8> {
    let (mut value, mut kept, mut is_quoted, mut is_comment) = (Vec::new(), 0, false, false);
    while let Some(&byte) = rest.split_off_first().filter(|&&byte| byte != b'\n') {
        match byte {
            _ if is_comment => {}
            b'#' | b';' if !is_quoted => is_comment = true,
            b'"' => is_quoted = !is_quoted,
            b' ' | b'\t' if !is_quoted => value.extend((!value.is_empty()).then_some(byte)),
            _ => {
                let escaped = (byte == b'\\').then(|| rest.split_off_first().copied());
                value.extend(escaped.unwrap_or(Some(byte)).filter(|&byte| byte != b'\n'));
                kept = value.len();
            }
        }
    }
    value.truncate(kept);
    value
}

fn variable(name: &str) -> Option<PathBuf> {
    var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// A file that is not there, or is no regular one, says nothing.
fn read(file: &Path) -> Vec<u8> {
    file.is_file().then(|| fs::read(file).ok()).flatten().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_configuration_is_read_as_git_reads_it() {
        let text = "# [core]\n[Core] ignoreCase\r\n\tExcludesFile = \"a #b\" c\\\nd ; note\n[core \"x\"]\ny=1";
        let entries = entries(text.as_bytes());
        let value = |key: &str| {
            entries.iter().find(|entry| entry.0 == key.as_bytes()).map(|entry| &entry.1[..])
        };
        assert_eq!(value("core.ignorecase"), Some(&b"true"[..]));
        assert_eq!(value("core.excludesfile"), Some(&b"a #b cd"[..]));
        assert_eq!(value("core.y"), None);
    }
}
