use crate::algorithms::search::textbook::{self, Alignment};

#[test]
fn a_table_of_the_pattern_saves_alignments() {
    let (pattern, text) = (b"ababc", b"abaababc");
    let starts = |tried: Vec<Alignment>| Vec::from_iter(tried.iter().map(|it| it.start));
    assert_eq!(starts(textbook::naive(pattern, text)), [0, 1, 2, 3]);

    assert_eq!(textbook::failure_table(pattern), [0, 0, 1, 2, 0]);
    assert_eq!(starts(textbook::kmp(pattern, text)), [0, 3]);
}
