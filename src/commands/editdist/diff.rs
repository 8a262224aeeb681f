//! `--diff`: a shortest unified diff, which is the cheapest script of insertions and deletions of lines.

use std::path::Path;

use anyhow::{Result, anyhow};
use bstr::ByteSlice;
use rustc_hash::FxHashMap;

use super::settings::Settings;
use crate::algorithms::editdist::{MAX_LEN, Meter, Model};
use crate::algorithms::lcs::Run;
use crate::io::{Decoding, Output, Progress, Source, result_name, threads};
use crate::outcome::Status;
use crate::render::diff::{CONTEXT, UnifiedDiff};

pub fn run(
    paths: [&Path; 2],
    settings: &Settings,
    threads: usize,
    output: &mut Output,
) -> Result<Status> {
    // `patch` works on the stored bytes, so a line's ending is part of it, and nothing is decoded.
    let read = |path| Source::open(path, Decoding::Raw)?.limited_to(MAX_LEN).text();
    let texts = [read(paths[0])?, read(paths[1])?];
    let [old, new] = texts.each_ref().map(|text| Vec::from_iter(text.lines_with_terminator()));
    let Some(kept) = kept_lines([&old, &new], settings, threads)? else { return Ok(Status::No) };

    let mut diff = UnifiedDiff::new(result_name(paths[0]), result_name(paths[1]), settings.style);
    let (mut out, mut next) = (Vec::new(), [0, 0]);
    let ends = [[old.len(), new.len()]];
    for run in kept.chunk_by(|a, b| a.map(|line| line + 1) == *b).chain([&ends[..]]) {
        old[next[0]..run[0][0]].iter().for_each(|line| diff.delete(line));
        new[next[1]..run[0][1]].iter().for_each(|line| diff.insert(line));
        let lines = old.get(run[0][0]..run[0][0] + run.len()).unwrap_or_default();
        let (head, rest) = lines.split_at(lines.len().min(2 * CONTEXT + 1));
        head.iter().for_each(|line| diff.keep(line, &mut out));
        let skipped = rest.len().saturating_sub(CONTEXT);
        diff.skip_to((run[0][0] + head.len() + skipped + 1) as u64, &mut out);
        rest[skipped..].iter().for_each(|line| diff.keep(line, &mut out));
        next = run[0].map(|line| line + run.len());
    }
    diff.finish(&mut out);
    output.write(&out).map(|()| Status::Yes)
}

/// The places of the lines of a longest common subsequence, or `None` if too many lines differ.
fn kept_lines(
    files: [&[&[u8]]; 2],
    settings: &Settings,
    threads: usize,
) -> Result<Option<Vec<[usize; 2]>>> {
    let [(places_a, a), (places_b, b)] = shared_lines(files);
    let dropped = (files[0].len() - a.len() + files[1].len() - b.len()) as u64;
    let Some(limit) = settings.meter.limit.checked_sub(dropped) else { return Ok(None) };
    let progress = Progress::steps("comparing", None);
    let report = |done: usize, total: usize| progress.set(done as u64, total as u64);
    let (model, together) = (Model::INDEL, threads::together);
    let meter = Meter { model, limit, report: &report, threads, together, ..settings.meter };
    if !settings.is_bounded {
        meter.check_effort(&a, &b).map_err(|cause| anyhow!("{cause}; give --max K to go ahead"))?;
    }
    let places = |Run { positions: [in_a, in_b], len }| {
        let lines = places_a[in_a as usize..].iter().zip(&places_b[in_b as usize..]);
        lines.take(len as usize).map(|(&old, &new)| [old, new])
    };
    let script = meter.script(&a, &b);
    Ok(script.map(|script| Run::kept_by(&script, a.len()).into_iter().flat_map(places).collect()))
}

/// For each file, the places and letters of those lines that the other has too. No other can be kept.
fn shared_lines(files: [&[&[u8]]; 2]) -> [(Vec<usize>, Vec<u32>); 2] {
    let mut letters = FxHashMap::with_capacity_and_hasher(files[0].len(), Default::default());
    let old = (0..).zip(files[0]).map(|(place, &line)| *letters.entry(line).or_insert(place));
    let old: Vec<u32> = old.collect();
    let (mut new, mut is_shared) = (<(Vec<_>, Vec<_>)>::default(), vec![false; old.len()]);
    // Most lines follow the same line in both files, which is quicker to see than to look up.
    let mut next = 0;
    for (place, line) in files[1].iter().enumerate() {
        let found = if files[0].get(next) == Some(line) {
            Some(next)
        } else {
            letters.get(line).map(|&it| it as usize)
        };
        if let Some(found) = found {
            (next, is_shared[old[found] as usize]) = (found + 1, true);
            new.extend([(place, old[found])]);
        }
    }
    [old.into_iter().enumerate().filter(|&(_, letter)| is_shared[letter as usize]).unzip(), new]
}
