//! Tables in the forms in which they are saved, and the lists that should have been tables.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::error::ErrorKind;
use super::fuzz::{fuzz, parse};
use super::survey::Survey;
use super::*;
use crate::testing::seeded;

/// Options from words: `header`, `sep=S`, `#` for comments, and columns with `_` for a space.
fn options(words: &str) -> Options {
    let mut options = Options::default();
    for word in words.split(' ') {
        match (word, word.strip_prefix("sep=")) {
            ("header", _) => options.has_header = true,
            ("#", _) => options.comment = Comment::new(b"#").ok(),
            _ if word.starts_with("quote=") => options.quote = word[6..].parse().ok(),
            (_, Some(separator)) => options.separator = separator.parse().ok(),
            _ => options.columns.push(Column::parse(word.replace('_', " ").as_bytes()).unwrap()),
        }
    }
    options
}

/// The rows, with `¦` between cells and `¶` between rows; or the line and cause of the error.
fn read(words: &str, text: &str) -> String {
    let show = |Error { line, cause }| format!("{line}: {cause}");
    assert_eq!(
        parse(text.as_bytes(), &options(words), 1),
        parse(text.as_bytes(), &options(words), 9)
    );
    parse(text.as_bytes(), &options(words), 1).map_or_else(show, |(rows, warning)| {
        let rows =
            rows.iter().map(|(_, cells)| String::from_utf8(cells.join("¦".as_bytes())).unwrap());
        rows.chain(warning.map(show)).collect::<Vec<_>>().join("¶")
    })
}

#[test]
fn every_saved_form_gives_the_same_rows() {
    for text in [
        "id,name\n1,Ann Lee\n2,Bo",
        "id;name\r\n1;Ann Lee\r\n\r\n;\r\n2;Bo\r\n;\r\n",
        "id\tname\n1\tAnn Lee\n \n2\tBo\t\n",
        "\"id\"|\"name\"\n\"1\" | \"Ann Lee\" \n2|Bo",
        "sep=:\nid:name\n1:Ann Lee\n2:Bo",
        "\"sep=;\"\nid;name\n1;Ann Lee\n2;Bo",
        "Staff, March\n\nid,name\n1,Ann Lee\n2,Bo",
        "Staff by name\nAs of \"today\nid,name\n1,Ann Lee\n2,Bo",
        "Name\n\nid,name\n1,Ann Lee\n2,Bo",
        ",\nStaff,\nid,name\n1,Ann Lee\n2,Bo",
        "id|name\n---+---\n1|Ann Lee\n2|Bo",
        "id   name\n 1\t\"Ann Lee\"\n 2   Bo  ",
    ] {
        assert_eq!(read("NAME", text), "id¦name¶1¦Ann Lee¶2¦Bo", "{text:?}");
    }
}

#[test]
fn the_separator_is_the_one_that_fits() {
    for (words, text, rows) in [
        ("1", "a;1,5\nb;2", "a¦1,5¶b¦2"),
        ("name", "name;size, cm\na;1,5", "name¦size, cm¶a¦1,5"),
        ("2", "the 50\n, 40\n\" 30", "the¦50¶,¦40¶\"¦30"),
        ("full_name", "Full\u{A0}name\nLee, Ann\n\"a, b\"", "Full\u{A0}name¶Lee, Ann¶a, b"),
        ("header 1", "Full name\nAnn Lee\nBo Li", "Full name¶Ann Lee¶Bo Li"),
        ("header 1", "word count\nthe 5", "word¦count¶the¦5"),
        ("1", "Globex\nAcme Inc", "Globex¶Acme Inc"),
        ("1", "Acme Inc\nGlobex", "Acme Inc¶Globex"),
        ("1 quote=single", "'a,''b',\"\n'c\nd',e", "a,'b¦\"¶c\nd¦e"),
        ("header 1 sep=/", "2\nbee/S\nof", "2¶bee¦S¶of"),
        ("header 2024", "id,2024\n1,5", "id¦2024¶1¦5"),
        ("1", "\"Hi\" he said\t1", "\"Hi\" he said¦1"),
        ("# 2", "# list\n::1 a\t# b\n  # c\n::2\tc#d", "::1¦a¶::2¦c#d"),
        ("# 2", "1,\"No #4\n#5\" # six, seven\n2,b #", "1¦No #4\n#5¶2¦b"),
        ("1", "", ""),
    ] {
        assert_eq!(read(words, text), rows, "{text:?}");
    }
}

#[test]
fn what_cannot_be_read_is_named_with_its_line() {
    for (words, text, message) in [
        ("a", "a,b\n1,\"x\n2,y", "2: a quote in this row is never closed"),
        ("1", "1,\"x\n2,y", "1: a quote in this row is never closed"),
        ("a", "a,b\n1,\"x\n2,\"y\"", "2: text follows a closing quote"),
        ("b", "a,b\n\"1\n\",2\n3", "4: this row has no column 2"),
        ("b", "a,b\nAcme, Inc,2", "2: this row has 3 cells and the header 2"),
        ("c", "Title\na,b\n1,2", "2: no column is named 'c'; the header has 'a', 'b'"),
        ("a", "a,b,a", "1: columns 1 and 3 are both named 'a'"),
        ("a", "\n", "1: there are no rows"),
        ("1", "a,b;c\nd,e;f", "1: both comma and semicolon"),
        ("a", "a,b\n1,2\r3,4", "2: a CR stands outside quotes"),
        ("1", "Report\na;1\nb;2", "1: this is split by none, but semicolon would fit too"),
        ("1", "1#a,b#x\n2#c,d#y", "1: this is split by comma, but '#' would fit too"),
        ("1", "'a',1\n'b',2", "1: cells seem to stand in single quotes"),
        ("2", "# my list\n::1 a", "1: this looks like a comment"),
        ("2 sep=,", "a,1\n# my list", "2: this looks like a comment"),
        ("1", "2\nbee/S\nof", "1: this looks like a hunspell"),
        ("oslo", "id,city\n1,Oslo", "2: this is taken for the header"),
    ] {
        assert!(read(words, text).contains(message), "{text:?}: {}", read(words, text));
    }
}

#[test]
fn only_a_list_that_plainly_needs_an_option_is_warned_of() {
    let warning = |text: &str| {
        let mut survey = Survey::new(Items::Keys);
        text.lines().for_each(|line| survey.see(1, line.as_bytes()));
        survey.verdict().map(|warning| warning.cause)
    };
    for (text, cause) in [
        ("id,name\n1,\"Lee, Ann\"", ErrorKind::Csv),
        ("a;1\nb;2\nc;3", ErrorKind::Csv),
        ("\"a\"\n\"b\"", ErrorKind::Csv),
        ("the 9\nof 8\nto 7", ErrorKind::Counts),
        ("   9 the\n   8 of\n   7 to", ErrorKind::Counts),
        ("# mine\n0.0.0.0\tads.test", ErrorKind::Hosts),
        ("2\nbee/S\nof", ErrorKind::Hunspell),
        ("bee\n# insects\nant", ErrorKind::CommentLine),
        ("bee \t1", ErrorKind::Padded),
    ] {
        assert_eq!(warning(text), Some(cause), "{text:?}");
    }
    for text in [
        "Lee, Ann\nLi, Bo\nNg, Cy",
        "Room 1\nRoom 2\nRoom 3",
        "#fff\n#rust\nC#\n#",
        "1\n2\n3",
        "1,000\n2,500\n10,000",
        "a,b\t1\nc,d\t2",
        "10.0.0.1\tgateway",
        "/\n/api\n/api/v2",
        "New York\nApollo 11\nRio de Janeiro",
    ] {
        assert_eq!(warning(text), None, "{text:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_cells_come_back(
        rows in vec(vec(vec(select(&["a", " ", ",", ";", "\t", "\"", "\n", "\r\n", "é"][..]), 0..4), 2), 0..6),
        separator in select(&[",", ";", "\t", "|"][..]),
        quotes_all: bool,
    ) {
        let rows: Vec<Vec<String>> = rows.iter().map(|row| vec!["x".into(), row[0].concat(), row[1].concat()]).collect();
        let typed = |cell: &String| match quotes_all || cell.contains(['"', '\n']) || cell.contains(separator) {
            true => format!("\"{}\"", cell.replace('"', "\"\"")),
            false => cell.clone(),
        };
        let header = vec!["id".to_owned(), "a".to_owned(), "b".to_owned()];
        let all = || [&header].into_iter().chain(&rows);
        let text: String = all().map(|row| row.iter().map(typed).collect::<Vec<_>>().join(separator) + "\r\n").collect();
        // The lines of such a cell can look like whole rows, with a stray quote in each.
        let is_unclear = separator == "\t" && all().flatten().any(|it| it.contains('\t') && it.contains('\n'));
        prop_assert_eq!(read(if is_unclear { "b quote=double" } else { "b" }, &text), all().map(|row| row.join("¦")).collect::<Vec<_>>().join("¶"));
    }

    #[test]
    fn no_text_panics_or_depends_on_how_it_arrives(
        choice: u8,
        pieces in vec(select(&["a", "b", "1", ",", ";", "\t", " ", "\"", "\n", "\n", "\r", " #", "sep=", "---", "/"][..]), 0..30),
    ) {
        fuzz(&[&[choice], pieces.concat().as_bytes()].concat());
    }
}
