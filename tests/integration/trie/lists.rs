//! Keys from tables, keys in any case, and suggestions.

use predicates::str::contains;

use crate::common::Scratch;

#[test]
fn columns_give_keys_and_values() {
    let scratch = Scratch::new();
    scratch.write("csv", "Cities\n\nid,Name,People\n1,\"Lima, Peru\",11\n2, Oslo\u{A0},7\n");
    scratch.prints("index --column name --column 3 csv -o i", "");
    scratch.prints("add i --separator ';' <<< 'Bern;1'", "");
    scratch.prints("list i", "Bern\t1\nLima, Peru\t11\nOslo\t7\n");
    scratch.prints("remove i --column name < csv", "");
    scratch.prints("list i", "Bern\t1\n");
    scratch.write("broken", "name,note\na,\"x\ny\"\n");
    scratch.refuses("index --column name --column note broken -o x", "broken:2: a key cannot hold");
    scratch.refuses("index --words --column 1 csv -o x", "cannot be used with");
}

#[test]
fn each_warning_names_options_that_give_the_clean_keys() {
    for (list, options) in [
        ("3\nash/S\nelm\noak/SM\n", "--column 1 --separator / --header"),
        ("# mine\n0.0.0.0 ash\n0.0.0.0\telm # tall\n0.0.0.0 oak\n", "--column 2 --comment '#'"),
        ("ash\n# a tall one\nelm\noak\n", "--comment"),
        ("ash \nelm\noak\n", "--column 1 --separator tab"),
        ("ash 9\nelm 8\noak 7\n", "--column"),
    ] {
        let scratch = Scratch::new();
        let warned =
            scratch.write("list", list).trie("index list -o i").success().stderr(contains(options));
        assert_eq!(warned.get_output().stderr.iter().filter(|&&byte| byte == b'\n').count(), 1);
        let value = match options {
            "--comment" => "'#'",
            "--column" => "1",
            _ => "",
        };
        scratch.prints(&format!("index -f list -o i {options} {value}"), "");
        scratch.prints("list i", "ash\nelm\noak\n");
    }
}

#[test]
fn no_key_is_empty_or_blank() {
    let scratch = Scratch::new();
    scratch
        .write("list", "ash\n \u{A0}\n\tnote\n")
        .trie("index list -o i")
        .success()
        .stderr(contains("list:3: warning"));
    scratch.prints("list i", "ash\n");
    scratch.refuses("add i $'\\tvalue'", "a key cannot be empty");
}

#[test]
fn keys_keep_their_spelling_while_queries_ignore_case() {
    let scratch = Scratch::new();
    scratch.write("list", "US\t9\nus\t5\nUser\t7\nÉcole\t1\n").prints("index -i list -o i", "");
    scratch.prints("get i Us éCOLE", "US\t9\nus\t5\nÉcole\t1\n");
    scratch.denies("get -v i uS U", "U\n");
    scratch.prints("prefix --top 2 i u", "US\t9\nUser\t7\n");
    scratch.prints("prefix -c i US", "3\n");
    scratch.prints("longest i USERS", "User\t7\n");
    scratch.prints("fuzzy i ECOLE", "ECOLE\tÉcole\t1\n");
    scratch.prints("add i Rome", "");
    scratch.prints("remove i us USER", "");
    scratch.prints("get i us rome", "US\t9\nRome\n");
    scratch.denies("get i user", "");
}

const COUNTS: &str = "relieve\t300\nreceive\t9000\nrecipe\t4000\nreceived\t9500\nrelief\t1\n";

#[test]
fn suggestions_go_by_distance_and_then_by_value() {
    let scratch = Scratch::with_keys(COUNTS);
    scratch.prints("fuzzy --top 1 -k2 i recieve", "recieve\trelieve\t1\n");
    let best = "recieve\treceive\t1\nrecieve\trelieve\t1\nrecieve\treceived\t2\n";
    scratch.prints("fuzzy --swaps --top 3 -k2 i recieve", best);
    scratch.prints("fuzzy --swaps --top 3 -k2 i < <(yes recieve | head -n 300)", best.repeat(300));
}

#[test]
fn a_prefix_may_have_mistakes() {
    let scratch = Scratch::with_keys(COUNTS);
    scratch.prints("prefix -k1 -m3 i reli", "relief\t1\nrelieve\t300\nrecipe\t4000\n");
    scratch.prints("prefix -k1 --top 2 i reci", "recipe\t4000\nreceived\t9500\n");
    scratch.prints("prefix -k1 -c i rxli", "2\n");
    scratch.denies("prefix -k1 i rceip", "");
    scratch.prints(
        "prefix -k1 --swaps --json i rceip",
        "{\"key\":\"recipe\",\"value\":\"4000\",\"distance\":1}\n",
    );
}

#[test]
fn a_look_up_is_traced_to_where_it_ends() {
    let scratch = Scratch::with_keys("bear\nbell\t2\nstock\n");
    let traced = scratch.trie("get --explain i bell be bet sto stack").code(1);
    let text = String::from_utf8_lossy(&traced.get_output().stdout).into_owned();
    let verdicts = [
        "bell: found, with the value 2",
        "be: absent, since no key ends at this node",
        "bet: absent, since no edge starts with t",
        "sto: absent, since it ends inside an edge",
        "stack: absent, since it parts from the edge",
    ];
    assert!(text.lines().filter(|line| line.contains(':')).eq(verdicts), "{text}");
}
