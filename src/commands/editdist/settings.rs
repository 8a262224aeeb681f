//! The arguments of `editdist`, checked and in the form that the work needs.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::args::{Args, Measure, Strip};
use super::decimal::Decimal;
use crate::algorithms::editdist::jaro::Jaro;
use crate::algorithms::editdist::nearest::{Neighbour, Ranking};
use crate::algorithms::editdist::{Costs, Floor, Meter, Metric, Model};
use crate::algorithms::simd::SimdLevel;
use crate::commands::compared::{Reading, ensure_one_stdin};
use crate::formats::table::{Items, Options};
use crate::io::table::TableReader;
use crate::io::{Source, dash, is_dash, messages};
use crate::render::style::Style;
use crate::text::prepare::Preparation;
use crate::text::unit::Unit;

/// What is compared with what.
pub enum Mode<'a> {
    Two(&'a [OsString]),
    Pairs(List<'a>),
    Nearest(List<'a>, &'a [OsString]),
    Join([List<'a>; 2]),
    Uniq(List<'a>),
    Clusters(List<'a>),
    TotalById([&'a Path; 2]),
    TotalOfPairs(List<'a>),
    TotalOfLines([&'a Path; 2]),
    Diff([&'a Path; 2]),
}

/// A list or table, and how to read it.
pub struct List<'a> {
    pub path: &'a Path,
    pub options: Options,
}

impl List<'_> {
    pub fn open(&self, settings: &Settings, items: Items) -> Result<TableReader> {
        Source::open(self.path, settings.reading.decoding)?.table(&self.options, items)
    }
}

impl<'a> Mode<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        let Args { operands, table, .. } = args;
        ensure!(
            args.top.is_none() || args.nearest.is_some() || args.join,
            "--top needs --nearest or --join"
        );
        ensure!(
            args.min_margin.is_none() || args.nearest.is_some() || args.join,
            "--min-margin needs --nearest or --join"
        );
        ensure!(
            args.same.len() <= if args.join { 2 } else { 1 },
            "--same is given once, or under --join twice; A+B names several columns"
        );
        ensure!(
            !args.total || args.pairs.is_some() || args.compared.files,
            "--total needs --pairs, or -f and two files"
        );
        if let Some(path) = &args.pairs {
            let list = List { path, options: table.options("--pairs", 2)? };
            ensure!(
                list.options.columns.len() != 1,
                "--pairs needs --column twice: for A and for B"
            );
            return Ok(if args.total { Self::TotalOfPairs(list) } else { Self::Pairs(list) });
        }
        if let Some(path) = &args.nearest {
            ensure!(
                !is_dash(path) || !operands.is_empty(),
                "the list and the queries cannot both be standard input"
            );
            return Ok(Self::Nearest(
                List { path, options: table.options("--nearest", 1)? },
                operands,
            ));
        }
        if args.uniq || args.clusters {
            let option = if args.uniq { "--uniq" } else { "--clusters" };
            ensure!(operands.len() < 2, "{option} takes one file, or none for standard input");
            let mut options = table.options(option, 1)?;
            options.push_column(args.same.first());
            let list = List { path: operands.first().map_or(dash(), Path::new), options };
            return Ok(if args.uniq { Self::Uniq(list) } else { Self::Clusters(list) });
        }
        let [a, b] = &operands[..] else {
            let task = match args.join {
                true => "--join takes two tables, LEFT and RIGHT",
                false => "editdist compares two inputs, A and B",
            };
            bail!("{task}, but got {}; see --help", operands.len());
        };
        let paths = [a, b].map(Path::new);
        if args.join || args.total || args.diff {
            ensure_one_stdin(&paths)?;
        }
        if args.join {
            let [mut left, mut right] = table.options_for_each("--join")?;
            left.push_column(args.same.first());
            right.push_column(args.same.last());
            let list = |path, options| List { path, options };
            return Ok(Self::Join([list(paths[0], left), list(paths[1], right)]));
        }
        ensure!(
            !table.is_given(),
            "--column, --header, --separator and --comment need --pairs, --nearest, --join or --uniq"
        );
        Ok(match args {
            Args { diff: true, .. } => Self::Diff(paths),
            Args { ids: true, .. } => Self::TotalById(paths),
            Args { total: true, .. } => Self::TotalOfLines(paths),
            _ => Self::Two(operands),
        })
    }
}

/// A ratio that is printed in place of the distance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Score {
    Similarity,
    Rate,
}

/// What is shown of how A becomes B.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Script,
    Align,
    Explain,
}

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub reading: Reading,
    pub meter: Meter<'a>,
    /// If it is set, it takes the meter's place.
    pub jaro: Option<Jaro>,
    pub is_tfidf: bool,
    pub floor: Option<Floor>,
    /// By how much the best entry must lead the next.
    pub margin: Option<Decimal>,
    pub is_one_to_one: bool,
    pub is_uniq: bool,
    pub quotes_formulas: bool,
    /// How many entries are wanted for each query.
    pub top: usize,
    pub needs_equal_lengths: bool,
    /// Whether `--max` was given, which lifts the limit on work.
    pub is_bounded: bool,
    /// The decimal place in whose units the meter counts.
    pub places: u32,
    pub score: Option<Score>,
    pub detail: Option<Detail>,
    pub is_json: bool,
    pub style: Style,
}

impl Settings<'_> {
    pub fn new(args: &Args, style: Style) -> Result<Self> {
        let (metric, jaro) = match args.metric {
            None | Some(Measure::Tfidf) => (None, None),
            Some(Measure::Edits(metric)) => (Some(metric), None),
            Some(Measure::Jaro(jaro)) => (None, Some(jaro)),
        };
        let is_tfidf = args.metric == Some(Measure::Tfidf);
        if jaro.is_some() || is_tfidf {
            refuse_options_of_edits(args)?;
        }
        ensure!(
            !is_tfidf
                || (args.join || args.uniq || args.clusters || args.nearest.is_some())
                    && !args.explain,
            "--metric tfidf weighs words by a whole list, so it needs --join, --nearest, --uniq or --clusters, and has no --explain"
        );
        let margin = args.min_margin.filter(|margin| margin.units > 0);
        // A margin is one of the figure that is printed.
        let floor = args.min_similarity.or(margin.filter(|_| args.similarity).map(|_| 0.0));
        let (model, places) = model(metric, args.costs.as_deref()).context("--costs")?;
        let limit = args.max.map_or(u64::MAX, |max| max.in_units_of(places));
        if let Some(max) = args.max.filter(|max| places == 0 && limit == 0 && max.units > 0) {
            messages::warn(format_args!(
                "warning: --max counts edits, so {max} allows none; for a share, use --min-similarity {max}"
            ));
        }
        let is_similarity =
            args.similarity || args.min_similarity.is_some() || jaro.is_some() || is_tfidf;
        let scores = [(is_similarity, Score::Similarity), (args.rate, Score::Rate)];
        let details = [
            (args.script, Detail::Script),
            (args.align, Detail::Align),
            (args.explain, Detail::Explain),
        ];
        Ok(Self {
            reading: reading(args)?,
            meter: Meter { limit, ..Meter::new(model, SimdLevel::current()) },
            jaro,
            is_tfidf,
            floor: floor.map(Floor),
            margin,
            is_one_to_one: args.one_to_one,
            is_uniq: args.uniq,
            quotes_formulas: args.quote_formulas,
            top: args.top.unwrap_or(1),
            needs_equal_lengths: metric == Some(Metric::Hamming),
            is_bounded: args.max.is_some(),
            places,
            score: chosen(scores),
            detail: chosen(details),
            is_json: args.json,
            style,
        })
    }

    /// What makes one entry of a list nearer than another.
    pub fn ranking(&self) -> Ranking {
        match (self.jaro, self.floor) {
            (Some(jaro), floor) => Ranking::Jaro(jaro, floor.unwrap_or_default()),
            (None, Some(floor)) => Ranking::Similarity(floor),
            (None, None) => Ranking::Distance,
        }
    }

    fn ranks_by_distance(&self) -> bool {
        !self.is_tfidf && matches!(self.ranking(), Ranking::Distance)
    }

    /// The same, reaching as far as an entry that could spoil the margin of one in reach.
    pub fn with_rivals(&self) -> Self {
        let Some(margin) = self.margin else { return *self };
        let more = if self.ranks_by_distance() { margin.in_units_of(self.places) } else { 0 };
        let meter = Meter { limit: self.meter.limit.saturating_add(more), ..self.meter };
        let floor = self.floor.map(|floor| Floor((floor.0 - margin.to_f64()).max(0.0)));
        Self { meter, floor, ..*self }
    }

    pub fn reaches(&self, entry: Neighbour) -> bool {
        entry.distance <= self.meter.limit
            && self.floor.is_none_or(|it| it.admits(entry.similarity()))
    }

    /// Whether `best` is ahead of `next` by the margin, if one is asked for.
    pub fn leads(&self, best: Neighbour, next: Neighbour) -> bool {
        self.margin.is_none_or(|margin| {
            Floor(margin.to_f64()).admits(match self.ranks_by_distance() {
                true => self.amount(next.distance - best.distance).to_f64(),
                false => best.similarity() - next.similarity(),
            })
        })
    }

    /// A cost or distance as the user counts it.
    pub fn amount(&self, units: u64) -> Decimal {
        Decimal { units: units.into(), places: self.places }
    }
}

fn reading(args: &Args) -> Result<Reading> {
    let reading = args.compared.reading_by(if args.diff { Unit::Line } else { Unit::Char })?;
    ensure!(!args.diff || reading.unit == Unit::Line, "--diff compares lines, and no other --unit");
    let is_tfidf = args.metric == Some(Measure::Tfidf);
    ensure!(
        !is_tfidf || reading.unit == Unit::Char,
        "--metric tfidf has its own pieces, and no --unit"
    );
    let strips = |part| {
        args.strip.contains(&part)
            || is_tfidf && matches!(part, Strip::Accents | Strip::Punctuation)
    };
    ensure!(
        reading.unit != Unit::Byte || args.strip.is_empty() && !args.sort_words,
        "--strip and --sort-words cannot be used with --unit byte, which decodes nothing"
    );
    ensure!(
        reading.unit != Unit::Word || !strips(Strip::Spaces),
        "--strip spaces would leave --unit word a single word"
    );
    Ok(reading.prepared_by(Preparation {
        strips_accents: strips(Strip::Accents),
        strips_punctuation: strips(Strip::Punctuation),
        strips_spaces: strips(Strip::Spaces),
        strips_ends: strips(Strip::Ends),
        sorts_words: args.sort_words,
        ignores_case: is_tfidf || reading.preparation.ignores_case,
        ..reading.preparation
    }))
}

fn refuse_options_of_edits(args: &Args) -> Result<()> {
    let options = [
        (args.max.is_some(), "--max; use --min-similarity"),
        (args.costs.is_some(), "--costs"),
        (args.rate, "--rate"),
        (args.total, "--total"),
        (args.script, "--script; --explain shows its matches"),
        (args.align, "--align; --explain shows its matches"),
    ];
    chosen(options).map_or(Ok(()), |option| {
        bail!("this --metric gives a similarity and counts no edits, so it has no {option}")
    })
}

fn chosen<T, const N: usize>(flags: [(bool, T); N]) -> Option<T> {
    flags.into_iter().find_map(|(is_set, choice)| is_set.then_some(choice))
}

/// The model, and the decimal place in whose units its costs are.
fn model(metric: Option<Metric>, costs: Option<&str>) -> Result<(Model, u32)> {
    let Some(costs) = costs else {
        return Ok((Model::new(metric.unwrap_or(Metric::Levenshtein), Costs::UNIT)?, 0));
    };
    let parse = |cost: &str| cost.trim().parse().map_err(|cause| anyhow!("'{cost}': {cause}"));
    let mut costs: Vec<Decimal> = costs.split(',').map(parse).collect::<Result<_>>()?;
    let metric = match (costs.len(), metric) {
        (3, metric) => metric.unwrap_or(Metric::Levenshtein),
        (4, None) => Metric::Osa,
        (4, Some(metric)) if metric.has_swaps() => metric,
        (4, Some(_)) => {
            bail!("this --metric has no swap to give a fourth cost; use osa or damerau")
        }
        _ => bail!("give I,D,S or I,D,S,T: the costs of insert, delete, substitute and swap"),
    };
    costs.resize(4, if metric.has_swaps() { Decimal::ONE } else { costs[2] });
    ensure!(costs.iter().all(|cost| cost.units > 0), "each cost must be positive");

    let places = costs.iter().map(|cost| cost.places).max().unwrap_or(0);
    let units: Vec<u64> = costs.iter().map(|cost| cost.in_units_of(places)).collect();
    ensure!(
        units.iter().all(|&cost| cost <= Costs::MAX),
        "over the limit of {} times the last decimal place of any cost; round them",
        Costs::MAX
    );
    let costs = Costs { insert: units[0], delete: units[1], substitute: units[2], swap: units[3] };
    let model = Model::new(metric, costs)
        .map_err(|cause| anyhow!("with --metric damerau, {cause}; raise T, or use osa"))?;
    Ok((model, places))
}
