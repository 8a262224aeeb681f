//! What must hold for any bytes: reading them as nested archives ends, and never panics.

use anyhow::Result;

use crate::io::{Content, Decoding, Source};

/// Sparse and compressed members can be of any size.
const MAX_LEN: usize = 1 << 20;

pub fn fuzz(bytes: &[u8]) {
    let _ = read(Source::of_bytes(bytes), &mut 1000);
}

fn read(source: Source, members_left: &mut usize) -> Result<()> {
    let members = match source.limited_to(MAX_LEN).content(true)? {
        Content::File(source) => return source.document().map(drop),
        Content::Archive(members) => members,
    };
    for member in members.flatten() {
        let Some(left) = members_left.checked_sub(1) else { break };
        *members_left = left;
        let _ = Source::of_member(member, Decoding::Raw).and_then(|it| read(it, members_left));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    const SEEDS: [&[u8]; 3] = [
        include_bytes!("../../../../tests/fixtures/archive/pax.tar"),
        include_bytes!("../../../../tests/fixtures/archive/nested.zip"),
        include_bytes!("../../../../tests/fixtures/archive/members.ar"),
    ];

    proptest! {
        #[test]
        fn no_changed_archive_panics(seed in 0..SEEDS.len(), changes: Vec<(usize, u8)>) {
            let mut bytes = SEEDS[seed].to_vec();
            changes.iter().take(4).for_each(|&(at, byte)| bytes[at % SEEDS[seed].len()] = byte);
            super::fuzz(&bytes);
        }
    }
}
