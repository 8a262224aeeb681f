use crate::algorithms::lz77::{Phrase, textbook};

#[test]
fn a_repeat_becomes_a_length_and_a_distance() {
    // Seven literals, and then the four bytes that stood seven places back.
    assert_eq!(textbook::parse(b"abracadabra"), [Phrase::new(7, 4, 7)]);
    // A match may overlap itself, which codes a run.
    assert_eq!(textbook::longest_match(b"aaaaaa", 1), (5, 1));
}
