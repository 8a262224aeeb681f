//! The arguments of `editdist`, checked and in the form that the work needs.

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::args::Args;
use super::decimal::Decimal;
use crate::algorithms::editdist::{Costs, Meter, Metric, Model};
use crate::algorithms::simd::Level;
use crate::commands::compared::Reading;
use crate::render::style::Style;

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
        ensure!(args.top.is_none() || args.nearest.is_some(), "--top needs --nearest");
        let (model, places) = model(args.metric, args.costs.as_deref()).context("--costs")?;
        let limit = args.max.map_or(u64::MAX, |max| max.in_units_of(places));
        let scores = [(args.similarity, Score::Similarity), (args.rate, Score::Rate)];
        let details = [
            (args.script, Detail::Script),
            (args.align, Detail::Align),
            (args.explain, Detail::Explain),
        ];
        Ok(Self {
            reading: args.compared.reading()?,
            meter: Meter { limit, ..Meter::new(model, Level::current()) },
            needs_equal_lengths: args.metric == Some(Metric::Hamming),
            is_bounded: args.max.is_some(),
            places,
            score: chosen(scores),
            detail: chosen(details),
            is_json: args.json,
            style,
        })
    }

    /// A cost or distance as the user counts it.
    pub fn amount(&self, units: u64) -> Decimal {
        Decimal { units: units.into(), places: self.places }
    }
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
