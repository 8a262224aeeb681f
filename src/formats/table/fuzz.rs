//! Any bytes as a table. Nothing may panic, and how the lines arrive may change nothing.

use super::{Column, Comment, Error, Items, Options, Parser, Quote, Rows, Separator, WholeLines};

pub type Cells = Vec<(u64, Vec<Vec<u8>>)>;

/// The first byte of `data` chooses the options, and the rest is the table.
pub fn fuzz(data: &[u8]) {
    let Some((&choice, text)) = data.split_first() else { return };
    let name = |name: &str| Column::Name(name.into());
    let columns = [
        vec![Column::Place(0)],
        vec![Column::Place(1)],
        vec![name("a")],
        vec![name("b"), name("a")],
    ];
    let separators = [None, None, Some(Separator::Byte(b',')), Some(Separator::Blanks)];
    let options = Options {
        columns: columns[usize::from(choice % 4)].clone(),
        separator: separators[usize::from(choice / 4 % 4)],
        has_header: choice & 16 != 0,
        comment: Comment::new(b"#").ok().filter(|_| choice & 32 != 0),
        quote: [None, None, Some(Quote::Backslash), Some(Quote::None)][usize::from(choice / 64)],
        sheet: None,
    };
    assert_eq!(parse(text, &options, 1), parse(text, &options, usize::MAX));
    for items in [Items::Keys, Items::Entries, Items::Lines] {
        let mut list = WholeLines::new(&options, items, false);
        list.push(
            (1..).zip(text.split(|&byte| byte == b'\n')),
            text.contains(&b'\t'),
            &mut Rows::default(),
        );
        list.finish();
        list.take_warning();
    }
}

/// The rows of `text`, header first, when its lines come `step` at a time; and the warning, if any.
pub fn parse(text: &[u8], options: &Options, step: usize) -> Result<(Cells, Option<Error>), Error> {
    let text = text.strip_suffix(b"\n").unwrap_or(text);
    let lines: Vec<(u64, &[u8])> = (1..).zip(text.split(|&byte| byte == b'\n')).collect();
    let (mut parser, mut rows) = (Parser::new(options.clone()), Rows::default());
    lines.chunks(step).try_for_each(|lines| parser.push(lines.iter().copied(), &mut rows))?;
    parser.finish(&mut rows)?;
    let layout = parser.layout().expect("the lines have ended");
    assert!(
        rows.iter().all(|row| layout.columns.iter().flatten().all(|&column| column < row.width()))
    );
    let all = layout.header().into_iter().chain(rows.iter());
    let cells = all.map(|row| (row.line, row.cells().map(<[u8]>::to_vec).collect())).collect();
    Ok((cells, parser.take_warning()))
}
