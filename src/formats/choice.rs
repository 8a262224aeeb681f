//! Which files of a folder are taken. An index stores this, so that it can choose again.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    pub obeys_gitignore: bool,
    /// The files that ripgrep takes by default.
    pub is_project: bool,
    /// In a project, hidden files too.
    pub takes_hidden: bool,
    pub globs: Vec<String>,
    pub types: Vec<String>,
    pub excluded_types: Vec<String>,
    pub max_depth: Option<u64>,
    pub max_file_len: Option<u64>,
}
