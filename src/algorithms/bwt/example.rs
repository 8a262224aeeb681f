use crate::algorithms::bwt::textbook;

#[test]
fn like_contexts_bring_equal_bytes_together() {
    let column = textbook::transform(b"banana");
    let shown: Vec<u8> = column.iter().map(|byte| byte.unwrap_or(b'$')).collect();
    assert_eq!(shown, b"annb$aa");
    assert_eq!(textbook::restore(&column), b"banana");

    let mut list = *b"abn";
    assert_eq!(b"annbaa".map(|byte| textbook::move_to_front(&mut list, byte)), [0, 2, 0, 2, 2, 0]);
}
