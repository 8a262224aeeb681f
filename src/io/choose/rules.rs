//! What `.gitignore` and `.ignore` files say of the entries of a walk, by the rules of gitignore(5).
//!
//! `gix-ignore` matches them, and not the `ignore` crate, which differs from git on braces, named
//! classes and names that are not UTF-8.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use bstr::ByteSlice;
use gix_ignore::glob::pattern::Case;
use gix_ignore::glob::{Pattern, wildmatch};
use rustix::fs::OFlags;

use super::repository::Repository;
use crate::formats::choice::Choice;
use crate::io::system::paths;

/// git skips a larger file of patterns.
const MAX_FILE_LEN: u64 = 100 << 20;

/// A project's own files of patterns. A later one overrides an earlier, and each overrides git's.
const PROJECT_FILES: [&str; 2] = [".ignore", ".rgignore"];

/// The rules of the folders down to the one being walked.
pub struct Rules {
    folders: Vec<Folder>,
    /// The way from the first folder to the last, with a slash after each name.
    path: Vec<u8>,
    /// The name of the walk's root, and whether git's rules start there though it is in no repository.
    root: Option<(Vec<u8>, bool)>,
    is_project: bool,
}

struct Folder {
    /// Where the paths below it start in [`Rules::path`].
    start: usize,
    /// Of each kind, the last that matches decides.
    of_git: Vec<Rule>,
    of_project: Vec<Rule>,
    /// Set at the top of a repository, which none of git's rules from above reach into.
    top: Option<Case>,
}

struct Rule {
    pattern: Pattern,
    /// The [`traits`] of every name that it matches. They spare most names the matching.
    needs: u128,
}

impl Rule {
    fn new(pattern: Pattern) -> Self {
        let text = &pattern.text[..];
        let (plain, rest) = text.split_at(text.find_byteset(br"[\").unwrap_or(text.len()));
        let name = plain.rsplit_str("/").next().unwrap_or_default();
        let is_literal = |byte: &&u8| !matches!(byte, b'*' | b'?');
        let needs = match rest.contains(&b'/') || name.contains_str("**") || rest.contains_str("**")
        {
            true => 0,
            false => traits(
                name.iter().filter(is_literal),
                name.last().filter(is_literal).filter(|_| rest.is_empty()),
            ),
        };
        Self { pattern, needs }
    }
}

/// A bit for each of a name's bytes, and another for its last. Capitals share those of small letters.
fn traits<'a>(bytes: impl IntoIterator<Item = &'a u8>, last: Option<&u8>) -> u128 {
    let bit = |byte: &u8| 1u64 << (byte.to_ascii_uppercase() % 64);
    let held = bytes.into_iter().fold(0, |bits, byte| bits | bit(byte));
    u128::from(last.map_or(0, bit)) << 64 | u128::from(held)
}

impl Rules {
    /// The rules that reach into the folder `root`, if `choice` obeys any.
    pub fn above(root: &Path, choice: &Choice) -> Option<Self> {
        if !choice.obeys_gitignore && !choice.is_project {
            return None;
        }
        let (folders, path, is_project) = (Vec::new(), Vec::new(), choice.is_project);
        let mut rules = Self { folders, path, root: None, is_project };
        let absolute =
            root.canonicalize().or_else(|_| std::path::absolute(root)).unwrap_or_default();
        let names: Vec<_> = absolute.iter().collect();
        for (depth, name) in names.iter().enumerate().take(names.len().saturating_sub(1)) {
            // `..` works where the way down is shut.
            rules.enter(&root.join("../".repeat(names.len() - 1 - depth)), name, |_| true);
        }
        let is_outside = rules.folders.iter().all(|folder| folder.top.is_none());
        let name = names.last().map_or(Vec::new(), |name| name.as_bytes().to_vec());
        Some(Self { root: Some((name, is_outside && choice.obeys_gitignore)), ..rules })
    }

    /// Goes down into `folder`, which may have a file only if `has` says so.
    pub fn enter(&mut self, folder: &Path, name: &OsStr, has: impl Fn(&str) -> bool) {
        let (name, acts_as_top) = self.root.take().unwrap_or((name.as_bytes().to_vec(), false));
        self.path.extend(name.into_iter().chain([b'/']));
        let repository = has(".git").then(|| Repository::at(folder)).flatten();
        let repository = repository.or_else(|| acts_as_top.then(|| Repository::none(folder)));
        let top = repository
            .as_ref()
            .map(|it| if it.ignores_case { Case::Fold } else { Case::Sensitive });
        let excludes = repository.iter().flat_map(|repository| &repository.excludes);
        let mut of_git: Vec<_> = excludes.flat_map(|file| read(file, OFlags::empty())).collect();
        if has(".gitignore") && (top.is_some() || self.top().is_some()) {
            // git follows no link in the work tree.
            of_git.extend(read(&folder.join(".gitignore"), OFlags::NOFOLLOW));
        }
        let own = PROJECT_FILES.iter().filter(|name| self.is_project && has(name));
        let of_project = own.flat_map(|name| read(&folder.join(name), OFlags::empty())).collect();
        self.folders.push(Folder { start: self.path.len(), of_git, of_project, top });
    }

    pub fn leave(&mut self) {
        self.folders.pop();
        self.path.truncate(self.folders.last().map_or(0, |parent| parent.start));
    }

    /// Whether an entry of the present folder is ignored or asked for, if a rule says either.
    pub fn ignore(&mut self, name: &OsStr, is_folder: bool) -> Option<bool> {
        let name_start = self.path.len();
        self.path.extend(name.as_bytes());
        let traits = traits(name.as_bytes(), name.as_bytes().last());
        let last_match = |folders: &[Folder], patterns: fn(&Folder) -> &[Rule], case| {
            folders.iter().rev().find_map(|folder| {
                let path = &self.path[folder.start..];
                let name_start = Some(name_start - folder.start).filter(|&start| start > 0);
                let mode = wildmatch::Mode::NO_MATCH_SLASH_LITERAL;
                let likely = patterns(folder).iter().filter(|it| it.needs & !traits == 0);
                let found = likely.map(|it| &it.pattern).rfind(|it| {
                    it.matches_repo_relative_path(
                        path.into(),
                        name_start,
                        Some(is_folder),
                        case,
                        mode,
                    )
                });
                found.map(|pattern| !pattern.is_negative())
            })
        };
        let verdict =
            last_match(&self.folders, |it| &it.of_project, Case::Sensitive).or_else(|| {
                let (top, case) = self.top()?;
                last_match(&self.folders[top..], |it| &it.of_git, case)
            });
        self.path.truncate(name_start);
        verdict
    }

    fn top(&self) -> Option<(usize, Case)> {
        self.folders.iter().enumerate().rev().find_map(|(index, folder)| Some((index, folder.top?)))
    }
}

/// The patterns of `path`, if it is a file that can be read.
fn read(path: &Path, flags: OFlags) -> Vec<Rule> {
    let mut text = Vec::new();
    if let Ok(mut file) = paths::open(path, flags | OFlags::NONBLOCK).map(File::from)
        && file.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_FILE_LEN)
    {
        let _ = file.read_to_end(&mut text);
    }
    gix_ignore::parse(&text, false).map(|(pattern, ..)| Rule::new(pattern)).collect()
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::testing::seeded;

    const PIECES: [&str; 12] =
        ["a", "B", ".", "/", "*", "**", "?", "[ab]", "[!/]", "[", "\\a", "\\/"];

    proptest! {
        #![proptest_config(seeded(20_000))]

        #[test]
        fn a_name_that_matches_has_the_traits_of_its_rule(
            pieces in vec(select(&PIECES[..]), 1..5),
            names in vec(select(&["a", "b", "A", "ab", "a.B", ".", "Ba"][..]), 1..4),
            case in select(&[Case::Fold, Case::Sensitive][..]),
        ) {
            let (path, name) = (names.join("/"), names[names.len() - 1].as_bytes());
            let name_start = path.rfind('/').map(|slash| slash + 1);
            let mode = wildmatch::Mode::NO_MATCH_SLASH_LITERAL;
            for (pattern, ..) in gix_ignore::parse(pieces.concat().as_bytes(), false) {
                if pattern.matches_repo_relative_path(path.as_str().into(), name_start, Some(true), case, mode) {
                    prop_assert_eq!(Rule::new(pattern).needs & !traits(name, name.last()), 0);
                }
            }
        }
    }
}
