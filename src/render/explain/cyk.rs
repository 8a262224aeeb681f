//! CYK at work: the rules as it uses them, why each symbol enters each cell, and the triangle.

use crate::algorithms::cyk::binary::{Binary, Body, Rule};
use crate::algorithms::cyk::grammar::{Grammar, Id, Symbol};
use crate::algorithms::cyk::textbook::Table as Chart;
use crate::formats::grammar::write;
use crate::render::escape;
use crate::render::style::{Role, Style};
use crate::render::table::{Align, Cell, Table};

struct Picture<'a> {
    grammar: &'a Binary,
    chart: &'a Chart,
    tokens: &'a [String],
    /// What goes between tokens.
    separator: &'a str,
    names: Vec<String>,
}

/// Appends the work of filling `chart` for `tokens`, which are words if `are_words`.
pub fn draw(
    grammar: &Binary,
    chart: &Chart,
    tokens: &[&[u8]],
    are_words: bool,
    style: Style,
    out: &mut Vec<u8>,
) {
    let shown = |token: &&[u8]| escape::visible(token).replace(' ', "␣");
    let tokens: Vec<String> = tokens.iter().map(shown).collect();
    let in_chart =
        |symbol| spans(tokens.len()).any(|(start, len)| chart.derives(symbol, start, len));
    let is_shown = |symbol: Id| grammar.is_nullable(symbol) || in_chart(symbol);
    let names = write::names(&grammar.symbols, is_shown);
    let separator = if are_words { " " } else { "" };
    let picture = Picture { grammar, chart, tokens: &tokens, separator, names };
    for (heading, table) in [
        ("Rules have at most two symbols, so parts of longer ones get names:", picture.helpers()),
        ("These derive the empty string, so a rule may skip them:", picture.nullable()),
        ("A span gets a symbol from a rule that fits some split of it:", picture.steps()),
        ("The symbols that derive each span, by its length and first token:", picture.triangle()),
    ] {
        let mut drawn = Vec::new();
        table.draw(style, &mut drawn);
        if !drawn.is_empty() {
            out.extend(
                format!("{}\n", style.paint(Role::Heading, heading))
                    .bytes()
                    .chain(drawn)
                    .chain([b'\n']),
            );
        }
    }
}

/// Every start and length, in the order in which CYK fills them.
fn spans(tokens: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..=tokens).flat_map(move |len| (0..=tokens - len).map(move |start| (start, len)))
}

fn indented(cells: impl IntoIterator<Item = Cell>) -> impl Iterator<Item = Cell> {
    [Cell::default()].into_iter().chain(cells)
}

impl Picture<'_> {
    fn name(&self, symbol: Id) -> &str {
        &self.names[symbol as usize]
    }

    /// Whether every symbol of `rule` is somewhere in the picture.
    fn shows(&self, rule: &Rule) -> bool {
        rule.body.symbols().chain([rule.head]).all(|symbol| !self.name(symbol).is_empty())
    }

    fn rule(&self, rule: &Rule) -> String {
        let body: Vec<_> = rule.body.symbols().map(|symbol| self.name(symbol)).collect();
        format!(
            "{} → {}",
            self.name(rule.head),
            if body.is_empty() { "ε".into() } else { body.join(" ") }
        )
    }

    fn text(&self, start: usize, len: usize) -> String {
        self.tokens[start..][..len].join(self.separator)
    }

    fn helpers(&self) -> Table {
        let mut table = Table::new(&[Align::Left], 2);
        let is_helper = |symbol: Id| {
            !matches!(self.grammar.symbols[symbol as usize], Symbol::Named(_) | Symbol::Terminal(_))
        };
        for rule in self.grammar.rules().iter().filter(|rule| self.shows(rule)) {
            if rule.body.symbols().chain([rule.head]).any(is_helper) {
                table.row(indented([Cell::plain(self.rule(rule))]));
            }
        }
        table
    }

    fn nullable(&self) -> Table {
        let mut table = Table::new(&[Align::Left], 2);
        let symbols = self.symbols(|symbol| self.grammar.is_nullable(symbol));
        if !symbols.is_empty() {
            table.row(indented([Cell::plain(symbols)]));
        }
        table
    }

    fn symbols(&self, is_wanted: impl Fn(Id) -> bool) -> String {
        let symbols = (0..self.names.len() as Id)
            .filter(|&it| !self.grammar.is_terminal(it) && is_wanted(it));
        let mut names: Vec<_> = symbols.map(|symbol| self.name(symbol)).collect();
        names.sort_unstable();
        names.join(",")
    }

    fn steps(&self) -> Table {
        let mut table = Table::new(&[Align::Left], 2);
        let rules: Vec<_> = self.grammar.rules().iter().filter(|rule| self.shows(rule)).collect();
        for (start, len) in spans(self.tokens.len()) {
            let mut span = [
                Cell::new(format!("{start}..{}", start + len), Role::Faint),
                Cell::new(self.text(start, len), Role::Highlight),
            ];
            for rule in &rules {
                if let Some(parts) = self.parts(rule.body, start, len) {
                    let step = [Cell::plain(self.rule(rule)), Cell::plain(parts)];
                    table.row(indented(std::mem::take(&mut span).into_iter().chain(step)));
                }
            }
        }
        table
    }

    /// How `body` divides a span, if it derives it.
    fn parts(&self, body: Body, start: usize, len: usize) -> Option<String> {
        if let Some(split) = self.chart.split(body, start, len) {
            return Some(format!(
                "{} | {}",
                self.text(start, split),
                self.text(start + split, len - split)
            ));
        }
        let unit = self.grammar.units(body).find(|&unit| self.chart.derives(unit, start, len))?;
        Some(match body {
            Body::Pair(left, right) if left == unit && self.grammar.is_nullable(right) => {
                format!("{} | ε", self.text(start, len))
            }
            Body::Pair(..) => format!("ε | {}", self.text(start, len)),
            _ => String::new(),
        })
    }

    fn triangle(&self) -> Table {
        let mut table = Table::new(&[Align::Left, Align::Right, Align::Left], 2);
        let count = self.tokens.len();
        for len in (1..=count).rev() {
            let cell = |start| match self.symbols(|symbol| self.chart.derives(symbol, start, len)) {
                symbols if symbols.is_empty() => {
                    Cell::new("∅", if len == count { Role::Bad } else { Role::Faint })
                }
                symbols if len < count => Cell::plain(format!("{{{symbols}}}")),
                symbols => Cell::new(
                    format!("{{{symbols}}}"),
                    if self.chart.accepts() { Role::Good } else { Role::Bad },
                ),
            };
            let label = Cell::new(format!("{len} │"), Role::Faint);
            table.row(indented([label].into_iter().chain((0..=count - len).map(cell))));
        }
        if count > 0 {
            let tokens = self.tokens.iter().map(|token| Cell::new(token, Role::Highlight));
            table.row(indented([Cell::new("└", Role::Faint)].into_iter().chain(tokens)));
        }
        table
    }
}

/// Appends a derivation in a general grammar, a sentential form on each line.
pub fn draw_derivation(grammar: &Grammar, forms: &[Vec<Id>], style: Style, out: &mut Vec<u8>) {
    let names = write::names(&grammar.symbols, |_| true);
    for (step, form) in forms.iter().enumerate() {
        // What this step wrote is all between the ends that it shares with the form before.
        let before = &forms[step.saturating_sub(1)];
        let same_start = form.iter().zip(before).take_while(|(a, b)| a == b).count();
        let same_end =
            form.iter().rev().zip(before.iter().rev()).take_while(|(a, b)| a == b).count();
        let symbols = form.iter().enumerate().map(|(at, &symbol)| {
            let is_new =
                at >= same_start && at + same_end.min(before.len() - same_start) < form.len();
            style.paint(if is_new { Role::Highlight } else { Role::Plain }, &names[symbol as usize])
        });
        let symbols =
            if form.is_empty() { "ε".to_owned() } else { symbols.collect::<Vec<_>>().join(" ") };
        out.extend(format!("{} {symbols}\n", if step == 0 { " " } else { "⇒" }).bytes());
    }
}
