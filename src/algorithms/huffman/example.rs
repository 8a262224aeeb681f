use crate::algorithms::huffman::textbook::{self, Tree};

#[test]
fn frequent_bytes_get_short_codes() {
    let mut counts = [0; 256];
    textbook::count(b"abracadabra", &mut counts);
    let tree = Tree::new(&counts).unwrap();
    assert_eq!([b'a', b'd'].map(|byte| tree.codewords()[&byte].len()), [1, 3]);

    let bits = tree.encode(b"abracadabra");
    assert_eq!(bits.len(), 23);
    assert_eq!(tree.decode(&bits), b"abracadabra");
}
