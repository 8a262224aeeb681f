use crate::algorithms::lcs::{Run, textbook};

#[test]
fn the_longest_diagonal_is_the_longest_common_substring() {
    let table = textbook::table(b"ABABC", b"BABCA");
    assert_eq!(table[4], [0, 0, 0, 4, 0]);

    let longest = textbook::runs(&table).into_iter().max_by_key(|run| run.len);
    assert_eq!(longest, Some(Run { positions: [1, 0], len: 4 }));
}
