//! Every shared run of two inputs from their sorted suffixes, in time that follows their number.
//!
//! Suffixes that share their first `min_len` letters are neighbours. Within such a group, one of A
//! and one of B start a run unless the letters before them are equal too. So each group of B's suffixes
//! is sorted by the letter before, and each suffix of A skips those that have its own.

use bitvec::vec::BitVec;

use super::Run;
use super::extension::Extensions;
use super::joined::Joined;
use crate::algorithms::sequence::Letter;
use crate::algorithms::suffix_array::Lcp;

const NO_GROUP: u32 = u32::MAX;

pub fn each<J: Letter, E>(
    joined: Joined<J>,
    min_len: usize,
    mut emit: impl FnMut(Run) -> Result<(), E>,
) -> Result<(), E> {
    let Joined { text, ends, mut order } = joined;
    let len_a = ends[0];
    let mut starts_group = BitVec::with_capacity(text.len() + 1);
    let extensions = Extensions::new(
        text.len(),
        Lcp::new(&text, &order).iter().inspect(|&(_, shared)| starts_group.push(shared < min_len)),
    );
    starts_group.push(true);
    let letter_before = |start: u32| text[start as usize - 1];
    let groups = pack_groups(&mut order, &starts_group, len_a, letter_before);

    let mut partners: Vec<u32> = Vec::new();
    for (start, group) in (0..).zip(groups).filter(|&(_, group)| group != NO_GROUP) {
        let (&count, members) = order[group as usize..].split_first().expect("a group has a count");
        let members = &members[..count as usize];
        let own = (start > 0).then(|| letter_before(start));
        let from = members.partition_point(|&member| Some(letter_before(member)) < own);
        let to = members.partition_point(|&member| Some(letter_before(member)) <= own);
        partners.clear();
        partners.extend(members[..from].iter().chain(&members[to..]));
        partners.sort_unstable();
        for &partner in &partners {
            let len = extensions.shared(&text, start as usize, partner as usize) as u32;
            emit(Run { positions: [start, partner - len_a as u32 - 1], len })?;
        }
    }
    Ok(())
}

/// Rewrites each group in `order` that has suffixes of both inputs as a count and then B's suffixes.
/// Returns, for each suffix of A, where its group starts.
fn pack_groups<J: Ord>(
    order: &mut [u32],
    starts_group: &BitVec,
    len_a: usize,
    letter_before: impl Fn(u32) -> J,
) -> Vec<u32> {
    let mut groups = vec![NO_GROUP; len_a];
    let is_of_b = |start: u32| start as usize > len_a;
    for (first, end) in starts_group.iter_ones().zip(starts_group.iter_ones().skip(1)) {
        let group = &mut order[first..end];
        let count = group.iter().filter(|&&start| is_of_b(start)).count();
        if count == 0 || count == group.len() {
            continue;
        }
        // B's suffixes first, then A's. The count takes the place of one of those.
        group.sort_unstable_by_key(|&start| {
            (!is_of_b(start), is_of_b(start).then(|| letter_before(start)))
        });
        group[count..].iter().for_each(|&start| groups[start as usize] = first as u32);
        group.copy_within(..count, 1);
        group[0] = count as u32;
    }
    groups
}
