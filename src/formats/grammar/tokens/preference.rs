//! The rules as ANTLR or Lark rewrites them before it parses, since its choice of a tree follows from those.

use bstr::ByteSlice;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algorithms::cyk::grammar::{Grammar, Id, Rule, Symbol, Terminal};
use crate::algorithms::cyk::lexer::lexicon::Kind;
use crate::algorithms::cyk::preferred::Role;
use crate::algorithms::cyk::preferred::ordered::Ordered;
use crate::algorithms::cyk::preferred::ranked::Ranked;
use crate::formats::grammar::syntax::{Expr, Syntax, Times};
use crate::formats::grammar::vocabulary::{Shaping, is_spelling};

/// Lark writes out each combination of a rule's optional parts. It takes minutes long before this many
/// symbols and rules.
pub const MAX_EXPANDED_LEN: usize = 1 << 22;

/// The role of each symbol of a `grammar` that has just been lowered.
pub fn roles(grammar: &Grammar, kinds: &[String], end: Option<&[u8]>) -> Vec<Role> {
    let kinds: FxHashMap<&str, Kind> = kinds.iter().map(String::as_str).zip(0..).collect();
    let role = |(id, symbol): (Id, &Symbol)| match symbol {
        Symbol::Terminal(Terminal::Token(name)) => Role::Token(kinds[name.as_str()], None),
        Symbol::Named(name) if Some(name.as_bytes()) == end => Role::End,
        Symbol::Named(name) if !is_spelling(name.as_bytes()) => Role::Node(id),
        _ => Role::Group,
    };
    let mut roles: Vec<Role> = (0..).zip(&grammar.symbols).map(role).collect();
    for Rule { left, right, .. } in &grammar.rules {
        if let [only] = right[..]
            && grammar.symbols[only as usize].terminal().is_some()
            && let Role::Token(kind, _) = roles[only as usize]
        {
            let is_shown = roles[*left as usize] == Role::Node(*left);
            roles[*left as usize] = Role::Token(kind, is_shown.then_some(*left));
        }
    }
    roles
}

/// `rules` are those of `grammar`, but with precedence climbing. Returns `None` for a grammar that ANTLR
/// refuses, as rules start with each other.
pub fn of_antlr(
    grammar: &Grammar,
    mut roles: Vec<Role>,
    mut rules: Vec<Rule>,
    kinds: usize,
) -> Option<Ordered> {
    let mut counts = vec![0; roles.len()];
    rules.iter().for_each(|rule| counts[rule.left as usize] += 1);
    for Rule { left, right, .. } in &mut rules {
        let left = *left as usize;
        // A loop is lowered to left recursion, and a descent needs it on the right.
        if grammar.symbols.get(left) == Some(&Symbol::Loop) {
            right.reverse();
        }
        // A string that stands for a token is that token, which saves a call.
        if let (Role::Group, 1, &[only]) = (roles[left], counts[left], &right[..])
            && let token @ Role::Token(..) = roles[only as usize]
        {
            roles[left] = token;
        }
    }
    Ordered::new(roles, rules, grammar.start, kinds)
}

/// Returns `None` if the rules would grow past [`MAX_EXPANDED_LEN`].
pub fn of_lark(
    grammar: &Grammar,
    mut roles: Vec<Role>,
    phrases: &Syntax,
    priorities: &FxHashMap<&[u8], i64>,
    shaping: &Shaping,
) -> Option<Ranked> {
    let named =
        (0..).zip(&grammar.symbols).filter_map(|(id, it)| Some((it.name()?.as_bytes(), id)));
    let ids: FxHashMap<&[u8], Id> = named.collect();
    let marks = shaping.marks.iter().filter_map(|name| ids.get(name));
    marks.for_each(|&id| roles[id as usize] = Role::Mark(id));
    let (rules, lists) = Default::default();
    let mut expansion = Expansion { ids, roles, rules, lists, room: MAX_EXPANDED_LEN };
    for definition in phrases.all_definitions() {
        let left = *expansion.ids.get(definition.name.text.to_str_lossy().as_bytes())?;
        let rights = expansion.of(&definition.body)?;
        expansion.rules.extend(rights.into_iter().map(|right| Rule::new(left, right)));
    }
    let Expansion { ids, roles, mut rules, .. } = expansion;
    let is_read = |&&symbol: &&Id| !matches!(roles[symbol as usize], Role::Mark(_));
    let mut seen = FxHashSet::default();
    rules.retain(|it| {
        seen.insert((it.left, Vec::from_iter(it.right.iter().filter(is_read).copied())))
    });
    let mut by_symbol = vec![0; roles.len()];
    ids.iter().for_each(|(name, &id)| by_symbol[id as usize] = *priorities.get(name).unwrap_or(&0));
    Some(Ranked::new(roles, by_symbol, rules, grammar.start))
}

/// The right sides that an expression stands for, in order.
type Rights = Vec<Vec<Id>>;

/// Multiplies out choices, and makes a left-recursive rule of each `x+`.
struct Expansion<'g> {
    ids: FxHashMap<&'g [u8], Id>,
    roles: Vec<Role>,
    rules: Vec<Rule>,
    lists: FxHashMap<Rights, Id>,
    room: usize,
}

impl Expansion<'_> {
    fn of(&mut self, expr: &Expr) -> Option<Rights> {
        let empty = || vec![Vec::new()];
        Some(match expr {
            Expr::Name(name) => vec![vec![*self.ids.get(name.text.to_str_lossy().as_bytes())?]],
            Expr::Sequence(items) => items.iter().try_fold(empty(), |before, item| {
                let item = self.of(item)?;
                self.product(&before, &item)
            })?,
            Expr::Choice(items) => {
                items.iter().map(|item| self.of(item)).collect::<Option<Vec<_>>>()?.concat()
            }
            Expr::Repeat(item, Times::OPTIONAL) => [self.of(item)?, empty()].concat(),
            Expr::Repeat(item, Times::SOME) => self.list(item)?,
            Expr::Repeat(item, Times::ANY) => [self.list(item)?, empty()].concat(),
            &Expr::Repeat(ref item, Times { min, max }) => {
                let (item, mut last, mut all) = (self.of(item)?, empty(), Vec::new());
                for times in 0..=max? {
                    all.extend(last.iter().filter(|_| times >= min).cloned());
                    last = self.product(&last, if Some(times) < max { &item } else { &[] })?;
                }
                all
            }
            // The body of a token, which is read whole.
            _ => Vec::new(),
        })
    }

    fn product(&mut self, firsts: &[Vec<Id>], seconds: &[Vec<Id>]) -> Option<Rights> {
        let pairs =
            firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let join = |(first, second): (&Vec<Id>, &Vec<Id>)| {
            self.room = self.room.checked_sub(1 + first.len() + second.len())?;
            Some([&first[..], second].concat())
        };
        pairs.map(join).collect()
    }

    fn list(&mut self, item: &Expr) -> Option<Rights> {
        let (items, new) = (self.of(item)?, self.roles.len() as Id);
        let list = *self.lists.entry(items.clone()).or_insert(new);
        if list == new {
            self.roles.push(Role::Group);
            let longer = self.product(&[vec![list]], &items)?;
            self.rules.extend(items.into_iter().chain(longer).map(|right| Rule::new(list, right)));
        }
        Some(vec![vec![list]])
    }
}
