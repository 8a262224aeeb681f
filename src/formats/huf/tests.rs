//! The container as a whole, on the fixtures and on damaged copies of them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::fuzz::{self, fuzz};
use super::*;
use crate::algorithms::simd::SimdLevel;

macro_rules! fixtures {
    ($($name:literal),+) => {
        [$(include_bytes!(concat!("../../../tests/fixtures/huf/", $name, ".huf"))),+]
    };
}

/// Files of one member, with every kind of block.
const FILES: [&[u8]; 6] = fixtures!("empty", "stored", "repeated", "one-stream", "lanes", "sorted");

/// What `file` gives before it ends, and how it ends.
fn read(file: &[u8]) -> (Vec<u8>, Result<(), Error>) {
    let mut content = Vec::new();
    let outcome = fuzz::read(file, &mut content, u64::MAX, SimdLevel::current());
    (content, outcome)
}

#[test]
fn every_truncation_and_changed_byte_is_an_error_after_only_sound_bytes() {
    for file in FILES {
        let (content, outcome) = read(file);
        assert_eq!(outcome, Ok(()));
        for at in 0..file.len() {
            let mut changed = file.to_vec();
            changed[at] ^= 1 << (at % 8);
            for bad in [&file[..at], &changed] {
                let (start, outcome) = read(bad);
                assert!(outcome.is_err(), "at {at}");
                assert!(content.starts_with(&start));
            }
        }
    }
}

#[test]
fn a_frame_restores_only_its_own_content() {
    let (mut encoder, mut frame) =
        (Encoder::new(fuzz::decoder(SimdLevel::current())), Frame::default());
    let content = b"to be or not to be ".repeat(50);
    encoder.encode(&content, Preset::for_level(3), &mut frame).unwrap();
    assert!(encoder.restores(&frame, &content));
    assert!(!encoder.restores(&frame, &content.to_ascii_uppercase()));
}

proptest! {
    #![proptest_config(crate::testing::seeded(1500))]

    #[test]
    fn mutated_files_never_panic(
        file in select(&FILES[..]),
        // Most of the structure lies near the ends.
        changes in vec((prop_oneof![Just(40), Just(300), Just(usize::MAX)], any::<(Index, bool, u8)>()), 1..4),
    ) {
        let mut file = file.to_vec();
        for (reach, (index, from_end, byte)) in changes {
            let at = index.index(file.len().min(reach));
            let at = if from_end { file.len() - 1 - at } else { at };
            file[at] = byte;
        }
        fuzz(&file);
    }
}
