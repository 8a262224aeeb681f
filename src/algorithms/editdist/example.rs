use crate::algorithms::editdist::textbook::Table;
use crate::algorithms::editdist::{Costs, Kind, Metric, Model};

#[test]
fn three_edits_turn_kitten_into_sitting() {
    let model = Model::new(Metric::Levenshtein, Costs::UNIT).unwrap();
    let table = Table::new(b"kitten", b"sitting", model);
    assert_eq!(table.distance(), Some(3));

    let kinds: Vec<Kind> = table.script().unwrap().iter().map(|edit| edit.kind()).collect();
    assert_eq!(kinds, [Kind::Substitute, Kind::Substitute, Kind::Insert]);
}
