//! Tables: `--join`, and `--column` for the other batches.

use predicates::str::contains;

use super::{editdist, refused, stdout};
use crate::common::Scratch;

fn exports() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("left", "id,name\n1,\"Lee, Ann\"\n2, Bob \n3,\n4,Zachary\n");
    scratch.write("right", "\u{FEFF}Who;Note\r\nLee Ann;a,b\r\n;none\r\nRob;\"5\"\"\"\r\nBob\r\n");
    scratch
}

const JOIN: &str = "--join left right --column name --column who";

#[test]
fn a_join_keeps_every_left_row_and_its_cells() {
    let joined = "id,name,Who,Note,distance\n\
                  1,\"Lee, Ann\",Lee Ann,\"a,b\",1\n\
                  2, Bob ,Bob,,0\n\
                  2, Bob ,Rob,\"5\"\"\",1\n\
                  3,,,,\n\
                  4,Zachary,,,\n";
    for limit in ["--max 1", "--max-errors 1", "-k1"] {
        assert_eq!(stdout(editdist(&exports(), &format!("{JOIN} --top 2 {limit}"), &[])), joined);
    }
}

#[test]
fn a_join_as_json_has_both_rows() {
    let json = stdout(editdist(&exports(), JOIN, &["--json", "--min-similarity", "0.9"]));
    let lines: Vec<&str> = json.lines().collect();
    assert_eq!(lines[0], r#"{"query":"Lee, Ann","query_line":2,"query_cells":["1","Lee, Ann"]}"#);
    let found = r#""text":"Bob","line":5,"cells":["Bob"],"distance":0,"similarity":1.0000}"#;
    assert!(lines.len() == 4 && lines[1].ends_with(found), "{json}");
}

#[test]
fn what_is_stripped_to_nothing_matches_nothing() {
    let scratch = Scratch::new();
    scratch.write("left", "--\nA.B.\n").write("right", "?\nAB\n");
    let joined = editdist(&scratch, "--join left right --strip punctuation --metric jaro", &[]);
    assert_eq!(stdout(joined), "--\t\t\nA.B.\tAB\t1.0000\n");
}

#[test]
fn every_way_of_saving_a_table_gives_the_same_join() {
    let scratch = exports();
    let clean = stdout(editdist(&scratch, JOIN, &[]));
    scratch.bash("mv left clean; mv right saved").success();
    for save in [
        "gzip",
        "iconv -t UTF-16LE",
        "tr -d '\\n'",
        "tr ';' '\\t'",
        "(printf 'sep=;\\n'; tail -c +4)",
        "(printf 'Export of March;\\n;\\n'; tail -c +4; echo ';')",
    ] {
        let join = "strtool editdist --join clean - --column name --column who";
        scratch
            .bash(&format!("{save} < saved | {join}"))
            .success()
            .stderr("")
            .stdout(clean.clone());
    }
}

#[test]
fn a_left_row_is_answered_before_the_next_arrives() {
    let script = "coproc strtool editdist --join - right --column who
        printf 'who,id\\nBo,1\\n' >&${COPROC[1]}; head -n 2 <&${COPROC[0]}";
    exports().bash(script).success().stdout("who,id,Who,Note,distance\nBo,1,Bob,,1\n");
}

#[test]
fn a_broken_row_is_named_after_the_rows_before_it() {
    let scratch = Scratch::new();
    scratch.write("t", "a,b\nx,xy\n\"two\nlines\",two\nshort\nz,z\n");
    editdist(&scratch, "--pairs t --column a --column b", &[])
        .code(2)
        .stdout("a,b,distance\nx,xy,1\n\"two\nlines\",two,6\n")
        .stderr(contains("t:5: this row has no column 2"));
}

#[test]
fn pairs_take_a_separator_a_header_and_comments() {
    let scratch = Scratch::new();
    scratch.write("colons", "-- old\nab:ad:7 -- seen\n").write("tabs", "old\tnew\nab\tad\n");
    assert_eq!(
        stdout(editdist(&scratch, "--pairs colons --separator : --comment=--", &[])),
        "ab:ad:7:1\n"
    );
    assert_eq!(
        stdout(editdist(&scratch, "--pairs tabs --header --rate", &[])),
        "old\tnew\trate\nab\tad\t0.5000\n"
    );
    assert_eq!(
        stdout(editdist(&scratch, "--pairs tabs --column new --column 1 --json", &[])),
        "{\"a\":\"ad\",\"b\":\"ab\",\"line\":2,\"cells\":[\"ab\",\"ad\"],\"distance\":1}\n"
    );
}

#[test]
fn nearest_takes_its_entries_from_a_column() {
    let found = editdist(&exports(), "--nearest left --column NAME", &["Lee Ann", "B"]);
    assert_eq!(stdout(found), "Lee Ann\tLee, Ann\t1\nB\t Bob \t2\n");
}

#[test]
fn uniq_prints_whole_rows_and_keeps_those_with_an_empty_cell() {
    let scratch = Scratch::new();
    scratch.write("t", "1|Martha\n2|\n3|Marhta\n4|\n5|Dixon\n");
    for reach in ["--max 2", "--min-similarity 0.6", "--metric jaro-winkler --min-similarity 0.96"]
    {
        let kept = editdist(&scratch, &format!("--uniq --column 2 {reach} t"), &[]);
        assert_eq!(stdout(kept), "1|Martha\n2|\n4|\n5|Dixon\n");
    }
}

#[test]
fn a_list_that_needs_a_column_gets_one_warning() {
    let scratch = exports();
    scratch.write("tabs", "then\t36\nten\t9\n").write("clean", "Lee, Ann\nLi, Bo\nNg, Cy\n");
    for (options, query) in [("left", "x"), ("tabs", "x"), ("clean", "a\tb")] {
        let run = editdist(&scratch, &format!("--nearest {options}"), &[query]).success();
        let warnings = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
        assert!(warnings.lines().count() == 1 && warnings.contains("--column"), "{warnings}");
    }
    assert_eq!(stdout(editdist(&scratch, "--nearest clean", &["Li Bo"])), "Li Bo\tLi, Bo\t1\n");
    assert_eq!(stdout(editdist(&scratch, "--nearest tabs --raw", &["ten"])), "ten\tten\t9\t2\n");
}

#[test]
fn options_that_do_not_fit_are_refused() {
    for (options, cause) in [
        ("--join left", "--join takes two tables"),
        ("--join - -", "only one input can be -"),
        (
            "--join left right --column name",
            "right:1: no column is named 'name'; the header has 'Who', 'Note'",
        ),
        ("--join left right --column 1 --column 1 --column 1", "twice at most"),
        ("--join left right --script", "--script"),
        ("--pairs left --column 1", "--pairs needs --column twice"),
        ("--uniq -k1 left --column 1 --column 2", "--uniq takes --column once"),
        ("--uniq -k1 left --column 0", "numbered from 1"),
        ("--uniq -k1 left --separator ::", "one ASCII character"),
        ("-f left right --column 1", "need --pairs, --nearest, --join or --uniq"),
    ] {
        refused(editdist(&exports(), options, &[]), cause);
    }
}
