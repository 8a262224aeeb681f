//! What stands in a rule and is not a plain name: a pattern, or the use of a template. Each is named
//! by its own spelling, so that rules hold only names.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::grammar::error::Diagnostic;
use crate::formats::grammar::files::Files;
use crate::formats::grammar::syntax::{Expr, Name};

/// The bytes in the use of a template, with its arguments written out. This ends the recursion of
/// a template that hands itself ever larger ones.
const MAX_USE_LEN: usize = 1000;

pub struct Symbols<'a> {
    pub files: &'a Files,
    /// Each string, range and regular expression.
    pub patterns: FxHashMap<&'a [u8], Expr<'a>>,
    /// Those of them that are strings.
    pub strings: FxHashSet<&'a [u8]>,
    /// Whether rules get the marks of [`shaping`](super::shaping).
    pub has_marks: bool,
    /// The template and the arguments of each use.
    pub uses: FxHashMap<&'a [u8], (Name<'a>, Vec<Name<'a>>)>,
}

/// A name without a template's arguments, and without that of the file that keeps it to itself.
pub fn own_name(name: &[u8]) -> &[u8] {
    let name = name.split(|&it| it == b'{').next().unwrap_or(name);
    name.rsplit(|&it| it == b'.').next().unwrap_or(name)
}

pub fn is_terminal(name: &[u8]) -> bool {
    let is_pattern = matches!(name.first(), Some(b'"' | b'/'));
    !is_pattern
        && !name.ends_with(b"}")
        && own_name(name).iter().find(|&&it| it != b'_').is_some_and(u8::is_ascii_uppercase)
}

impl<'a> Symbols<'a> {
    pub fn new(files: &'a Files, has_marks: bool) -> Self {
        let (patterns, strings, uses) = Default::default();
        Self { files, patterns, strings, has_marks, uses }
    }

    pub fn pattern(&mut self, spelling: &[u8], body: Expr<'a>, at: usize) -> Name<'a> {
        let text = self.files.keep(spelling);
        self.patterns.insert(text, body);
        Name { text, at }
    }

    pub fn template_use(
        &mut self,
        template: Name<'a>,
        arguments: Vec<Name<'a>>,
    ) -> Result<Name<'a>, Diagnostic> {
        let list = bstr::join(",", arguments.iter().map(|argument| argument.text));
        let spelling = [template.text, b"{", &list, b"}"].concat();
        if spelling.len() > MAX_USE_LEN {
            let message =
                format!("this use of {template} grows past the limit of {MAX_USE_LEN} bytes");
            return Err(Diagnostic::new(template.at, message));
        }
        let known = self.uses.get_key_value(&spelling[..]).map(|(&text, _)| text);
        let text = known.unwrap_or_else(|| self.files.keep(&spelling));
        self.uses.entry(text).or_insert((template, arguments));
        Ok(Name { text, ..template })
    }

    /// Puts `rename`'s answer in the place of each plain name in `body`.
    pub fn rename_all(
        &mut self,
        body: &mut Expr<'a>,
        rename: &dyn Fn(&'a [u8]) -> &'a [u8],
    ) -> Result<(), Diagnostic> {
        if let Expr::Name(name) = body {
            *name = self.renamed(*name, rename)?;
        }
        body.children_mut().iter_mut().try_for_each(|child| self.rename_all(child, rename))
    }

    fn renamed(
        &mut self,
        name: Name<'a>,
        rename: &dyn Fn(&'a [u8]) -> &'a [u8],
    ) -> Result<Name<'a>, Diagnostic> {
        if self.patterns.contains_key(name.text) {
            return Ok(name);
        }
        let Some((template, arguments)) = self.uses.get(name.text).cloned() else {
            return Ok(Name { text: rename(name.text), ..name });
        };
        let arguments =
            arguments.into_iter().map(|it| self.renamed(it, rename)).collect::<Result<_, _>>()?;
        self.template_use(Name { text: rename(template.text), ..name }, arguments)
    }
}
