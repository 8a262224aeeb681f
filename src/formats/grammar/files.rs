//! The files that make up one grammar. Their texts share a buffer, so one offset names any place.

use std::cell::Cell;
use std::ops::Range;

use typed_arena::Arena;

use super::cursor::Cursor;
use super::error::{Diagnostic, Error, Place};
use super::numbering;
use crate::text::position::Places;

/// The grammar's own file, then those that supply it rules, and those that it imports.
pub struct Files {
    text: Vec<u8>,
    files: Vec<File>,
    made_up: Arena<u8>,
    /// The path of an import that a reader did not find here.
    missing: Cell<Option<String>>,
}

pub struct File {
    /// As messages call it.
    pub name: String,
    span: Range<usize>,
    role: Role,
}

#[derive(PartialEq)]
enum Role {
    Main,
    /// It has rules for names that the grammar leaves undefined.
    Library,
    /// The grammar names it by this path, from its own folder.
    Import(String),
}

impl File {
    pub(super) fn start(&self) -> usize {
        self.span.start
    }

    /// The name without its folder, its extension, or that of a compressed file.
    pub(super) fn stem(&self) -> &str {
        self.stem_and_extension().0
    }

    pub(super) fn extension(&self) -> &str {
        self.stem_and_extension().1
    }

    fn stem_and_extension(&self) -> (&str, &str) {
        let name = self.name.rsplit('/').next().unwrap_or_default();
        let packed = [".gz", ".zst", ".xz", ".bz2", ".huf"];
        let name = packed.iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name);
        name.rsplit_once('.').unwrap_or((name, ""))
    }
}

impl Files {
    pub fn new(name: &str, mut text: Vec<u8>) -> Self {
        numbering::blank(&mut text);
        let files = vec![File { name: name.to_owned(), span: 0..text.len(), role: Role::Main }];
        Self { text, files, made_up: Arena::new(), missing: Cell::new(None) }
    }

    pub fn add_library(&mut self, name: &str, text: &[u8]) {
        self.add(name, text, Role::Library);
    }

    /// The file to [add](Self::add_import), if reading failed for want of one.
    pub fn take_missing(&self) -> Option<String> {
        self.missing.take()
    }

    pub fn add_import(&mut self, path: String, name: &str, text: &[u8]) {
        self.add(name, text, Role::Import(path));
    }

    /// A cursor like `importer` in the file that it names at `at`.
    pub(super) fn import(
        &self,
        path: &str,
        at: usize,
        importer: Cursor,
    ) -> Result<Cursor<'_>, Diagnostic> {
        let role = Role::Import(path.to_owned());
        let Some(file) = self.files.iter().find(|file| file.role == role) else {
            self.missing.set(Some(path.to_owned()));
            return Err(Diagnostic::new(at, "this needs another file"));
        };
        Ok(self.cursor(file, importer.is_raw()))
    }

    fn add(&mut self, name: &str, text: &[u8], role: Role) {
        // Each file starts a line. This ending joins neither a CR before it nor an LF after it.
        self.text.extend_from_slice(b" \n");
        let span = self.text.len()..self.text.len() + text.len();
        self.text.extend_from_slice(text);
        numbering::blank(&mut self.text[span.clone()]);
        self.files.push(File { name: name.to_owned(), span, role });
    }

    pub fn main(&self) -> &File {
        &self.files[0]
    }

    pub(super) fn libraries(&self) -> impl Iterator<Item = &File> {
        self.files.iter().filter(|file| file.role == Role::Library)
    }

    pub(super) fn placed(&self, diagnostic: Diagnostic) -> Error {
        Error { place: self.places()(diagnostic.at), message: diagnostic.message }
    }

    /// Holds a name that no file spells for as long as those that one does.
    pub(super) fn keep(&self, name: &[u8]) -> &[u8] {
        self.made_up.alloc_extend(name.iter().copied())
    }

    /// A cursor at the start of `file`, which stops at its end.
    pub(super) fn cursor(&self, file: &File, is_raw: bool) -> Cursor<'_> {
        let mut cursor = Cursor::new(&self.text[..file.span.end], is_raw);
        cursor.at = file.span.start;
        cursor
    }

    /// Tells the place of an offset. Without one, it is the grammar as a whole.
    pub(super) fn places(&self) -> impl Fn(Option<usize>) -> Place {
        let places = Places::of(&self.text);
        move |at| {
            let files_before = self.files.partition_point(|it| it.span.start <= at.unwrap_or(0));
            let file = &self.files[files_before - 1];
            let (first_line, _) = places.line_and_column(file.span.start);
            let in_buffer = at.map(|at| places.line_and_column(at));
            let line_and_column = in_buffer.map(|(line, column)| (line + 1 - first_line, column));
            Place { file: file.name.clone(), line_and_column }
        }
    }
}
