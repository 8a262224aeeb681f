//! The arguments of `editdist`, checked and in the form that the work needs.

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::args::{Args, Measure, Strip};
use super::decimal::Decimal;
use crate::algorithms::editdist::jaro::Jaro;
use crate::algorithms::editdist::nearest::Ranking;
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
        if args.uniq {
            ensure!(operands.len() < 2, "--uniq takes one file, or none for standard input");
            let path = operands.first().map_or(dash(), Path::new);
            return Ok(Self::Uniq(List { path, options: table.options("--uniq", 1)? }));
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
            let [left, right] = table.options_for_each("--join")?;
            let list = |path, options| List { path, options };
            return Ok(Self::Join([list(paths[0], left), list(paths[1], right)]));
        }
        ensure!(
            !table.is_given(),
            "--column, --header, --separator and --comment need --pairs, --nearest, --join or --uniq"
        );
        Ok(match args {
            Args { diff: true, .. } => Self::Diff(paths),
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
    pub floor: Option<Floor>,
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
            None => (None, None),
            Some(Measure::Edits(metric)) => (Some(metric), None),
            Some(Measure::Jaro(jaro)) => (None, Some(jaro)),
        };
        if jaro.is_some() {
            refuse_options_of_edits(args)?;
        }
        let (model, places) = model(metric, args.costs.as_deref()).context("--costs")?;
        let limit = args.max.map_or(u64::MAX, |max| max.in_units_of(places));
        if let Some(max) = args.max.filter(|max| places == 0 && limit == 0 && max.units > 0) {
            messages::warn(format_args!(
                "warning: --max counts edits, so {max} allows none; for a share, use --min-similarity {max}"
            ));
        }
        let is_similarity = args.similarity || args.min_similarity.is_some() || jaro.is_some();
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
            floor: args.min_similarity.map(Floor),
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

    /// A cost or distance as the user counts it.
    pub fn amount(&self, units: u64) -> Decimal {
        Decimal { units: units.into(), places: self.places }
    }
}

fn reading(args: &Args) -> Result<Reading> {
    let reading = args.compared.reading_by(if args.diff { Unit::Line } else { Unit::Char })?;
    ensure!(!args.diff || reading.unit == Unit::Line, "--diff compares lines, and no other --unit");
    let strips = |part| args.strip.contains(&part);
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
        sorts_words: args.sort_words,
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
