//! Rules that a grammar borrows from other files, as RFCs borrow from each other.
//!
//! Each file has names of its own: HTTP's `comment` is not mail's. A name means its own file's rule.
//! Only if that has none, or only prose, does it mean the rule of the first other file that has one.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::abnf;
use super::error::Diagnostic;
use super::files::Files;
use super::options::Options;
use super::syntax::{Definition, Expr, Name, Syntax};

/// A file's rules, and what to put before its names where they clash with others.
pub struct Library<'a> {
    pub source: Syntax<'a>,
    pub prefix: &'a str,
}

/// A name in the file with this number. The grammar's own is [`MAIN`].
type Scoped<'a> = (usize, &'a [u8]);
const MAIN: usize = 0;

/// The names of one file.
struct Scope<'a> {
    prefix: &'a str,
    /// Those with a whole rule, and those again by their small letters.
    defined: FxHashSet<&'a [u8]>,
    caseless: FxHashMap<Vec<u8>, &'a [u8]>,
    has_caseless_names: bool,
    built_in: FxHashSet<&'a [u8]>,
    /// Those whose rule is only this prose.
    prose: FxHashMap<&'a [u8], &'a [u8]>,
}

struct Merger<'a> {
    files: &'a Files,
    scopes: Vec<Scope<'a>>,
    /// The name that each rule has in the result, and all such names.
    spellings: FxHashMap<Scoped<'a>, &'a [u8]>,
    taken: FxHashSet<&'a [u8]>,
    /// Rules that are used, and yet to be copied.
    pending: VecDeque<Scoped<'a>>,
}

/// `main` with the rules that it needs of `libraries`, and those that `options` name.
pub fn merge<'a>(
    mut main: Syntax<'a>,
    mut libraries: Vec<Library<'a>>,
    options: &Options<'a>,
    files: &'a Files,
) -> Result<Syntax<'a>, Diagnostic> {
    if let Some(rewrite) = libraries.iter().find_map(|library| library.source.rewrites.first()) {
        return Err(Diagnostic::new(rewrite.at, "--with takes only rules that are context-free"));
    }
    if libraries.iter().map(|it| &it.source).chain([&main]).any(|it| it.vocabulary.is_some()) {
        return Err(Diagnostic::of_whole(
            "--with does not join ANTLR's or Lark's grammars, which have imports",
        ));
    }
    let supplied = libraries.iter().map(|library| Scope::new(&library.source, library.prefix));
    let scopes = [Scope::new(&main, "")].into_iter().chain(supplied).collect();
    let (spellings, taken, pending) = Default::default();
    let mut merger = Merger { files, scopes, spellings, taken, pending };

    // Each alternative goes under the rule that it belongs to, with its own file's number.
    let mut rules = FxHashMap::<Scoped, Vec<(usize, Definition, bool)>>::default();
    let first = main.start.or(main.definitions.first().map(|definition| definition.name));
    let mut own = Vec::new();
    let sources = [&mut main].into_iter().chain(libraries.iter_mut().map(|it| &mut it.source));
    for (file, source) in sources.enumerate() {
        let written = source.definitions.drain(..).map(|it| (it, false));
        for (definition, is_built_in) in
            written.chain(source.built_in.drain(..).map(|it| (it, true)))
        {
            let rule = merger.resolve((file, definition.name.text));
            own.extend((file == MAIN).then_some(rule));
            if rule.0 == file || !matches!(definition.body, Expr::Prose(_)) {
                rules.entry(rule).or_default().push((file, definition, is_built_in));
            }
        }
    }
    // The grammar's own names come first, so that they keep their spelling.
    own.sort_by_key(|&(file, _)| file != MAIN);
    own.into_iter().for_each(|rule| _ = merger.spell(rule));
    main.start = first.map(|name| Name { text: merger.rename((MAIN, name.text)), ..name });
    options.start.iter().chain(options.skipped).for_each(|&name| _ = merger.rename((MAIN, name)));

    while let Some(rule) = merger.pending.pop_front() {
        for (file, mut definition, is_built_in) in rules.remove(&rule).unwrap_or_default() {
            definition.name.text = merger.spellings[&rule];
            definition.body.walk_mut(&mut |expr| merger.bind(file, expr));
            if is_built_in { &mut main.built_in } else { &mut main.definitions }.push(definition);
        }
    }
    for (file, Library { source, .. }) in (MAIN + 1..).zip(libraries) {
        let spelling = |name| merger.spellings.get(&(file, name)).copied();
        main.flaws
            .extend(source.flaws.into_iter().filter_map(|(name, it)| Some((spelling(name)?, it))));
        main.warnings.extend(source.warnings);
        // A lexicon decides how the phrase rules that borrow it read their input.
        main.unit = main.unit.or(source.unit.filter(|_| main.skips_spaces));
    }
    Ok(main)
}

impl<'a> Scope<'a> {
    fn new(source: &Syntax<'a>, prefix: &'a str) -> Self {
        let built_in: FxHashSet<_> = source.built_in.iter().map(|it| it.name.text).collect();
        let (mut defined, mut prose) = (FxHashSet::default(), FxHashMap::default());
        for Definition { name, body, .. } in &source.definitions {
            match body {
                _ if source.extensions.contains(&name.at) => {}
                Expr::Prose(words) => _ = prose.insert(name.text, words.text),
                _ => _ = defined.insert(name.text),
            }
        }
        let caseless = defined.iter().map(|&name| (name.to_ascii_lowercase(), name)).collect();
        Self {
            prefix,
            defined,
            caseless,
            has_caseless_names: source.has_caseless_names,
            built_in,
            prose,
        }
    }
}

impl<'a> Merger<'a> {
    /// The rule that a name stands for. If there is none, that is the name itself.
    fn resolve(&self, own @ (file, name): Scoped<'a>) -> Scoped<'a> {
        let scope = &self.scopes[file];
        if scope.built_in.contains(name) {
            // Files share a built-in rule, which is the same in all.
            let first = self.scopes.iter().position(|it| it.built_in.contains(name));
            return (first.unwrap_or(file), name);
        }
        // In `uri-host = <host, see [URI]>` both names stay, and `bind` joins them.
        let cited = scope.prose.get(name).and_then(|prose| abnf::cited_name(prose));
        let is_alias = cited.is_some_and(|it| {
            !it.eq_ignore_ascii_case(name) && self.imported((file, it)).is_some()
        });
        if scope.defined.contains(name) || is_alias {
            own
        } else {
            self.imported(own).unwrap_or(own)
        }
    }

    /// Another file's rule for a name. One that is spelled just so comes before one that is not.
    fn imported(&self, (file, name): Scoped) -> Option<Scoped<'a>> {
        let others = (MAIN + 1..self.scopes.len()).chain([MAIN]).filter(|&other| other != file);
        let exact = |other: usize| Some((other, *self.scopes[other].defined.get(name)?));
        let caseless = |other: usize| {
            let ignores_case = [file, other].iter().any(|&it| self.scopes[it].has_caseless_names);
            let found = self.scopes[other].caseless.get(&name.to_ascii_lowercase());
            found.filter(|_| ignores_case).map(|&name| (other, name))
        };
        others.clone().find_map(exact).or_else(|| others.clone().find_map(caseless))
    }

    /// The name of `rule` in the result, which now needs it.
    fn spell(&mut self, rule @ (file, mut name): Scoped<'a>) -> &'a [u8] {
        if let Some(spelling) = self.spellings.get(&rule) {
            return spelling;
        }
        while !self.taken.insert(name) {
            name = self.files.keep(&[self.scopes[file].prefix.as_bytes(), b".", name].concat());
        }
        self.spellings.insert(rule, name);
        self.pending.push_back(rule);
        name
    }

    fn rename(&mut self, name: Scoped<'a>) -> &'a [u8] {
        let rule @ (file, name) = self.resolve(name);
        let scope = &self.scopes[file];
        let has_rule = scope.defined.contains(name)
            || scope.built_in.contains(name)
            || scope.prose.contains_key(name);
        if has_rule { self.spell(rule) } else { self.spellings.get(&rule).copied().unwrap_or(name) }
    }

    /// Points a name in `file`, or prose that cites one, to its rule in the result.
    fn bind(&mut self, file: usize, expr: &mut Expr<'a>) {
        match *expr {
            Expr::Name(name) => {
                *expr = Expr::Name(Name { text: self.rename((file, name.text)), ..name })
            }
            Expr::Prose(Name { text, at }) => {
                if let Some(rule) =
                    abnf::cited_name(text).and_then(|name| self.imported((file, name)))
                {
                    *expr = Expr::Name(Name { text: self.spell(rule), at });
                }
            }
            _ => {}
        }
    }
}
