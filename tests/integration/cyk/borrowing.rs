//! What specifications do: `--with`, HTTP's lists, and `A - B`.

use predicates::str::contains;

use super::{cyk, stdout};
use crate::common::Scratch;

#[test]
fn prose_and_undefined_names_take_a_lenders_rules() {
    let scratch = Scratch::new();
    scratch.write("a.abnf", "to = site \":\" Port\nsite = <host, see [URI]>\nspare = nowhere");
    scratch.write("hosts.abnf", "host = 1*label\nlabel = ALPHA");
    scratch.write("ports.ebnf", "port ::= [0-9]+");
    let run = |arguments: &str| scratch.bash(&format!("strtool cyk a.abnf {arguments}"));
    run("a:1").code(2).stderr("strtool: a.abnf:1:15: Port is undefined; --with FILE adds rules\n");
    run("--with ports.ebnf a:1").code(2).stderr(contains("a.abnf:2:8: <host, see [URI]> is prose"));
    run("--with hosts.abnf --with ports.ebnf --tree a:1 a:")
        .code(1)
        .stdout("(to (site (host (label (ALPHA a)))) : (port 1))\nno\n");
    run("--with hosts.abnf --start host ab").success();
    run("--with hosts.abnf --with ports.ebnf --check")
        .code(2)
        .stdout(contains("a.abnf:3:9: nowhere is undefined"));
    run("--with missing a").code(2).stderr(contains("missing: "));
}

#[test]
fn each_file_keeps_its_own_names() {
    let scratch = Scratch::new();
    scratch.write("a.abnf", "s = word pair\nword = \"a\"");
    scratch.write("b.abnf", "pair = word word\nword = \"b\"");
    scratch.write("bad.abnf", "pair = word\nword = (");
    scratch
        .bash("strtool cyk --with b.abnf --tree a.abnf abb aaa")
        .stdout("(s (word a) (pair (b.word b) (b.word b)))\nno\n");
    scratch.bash("strtool cyk --with bad.abnf a.abnf a").code(2).stderr(contains("bad.abnf:2:"));
    scratch.bash("strtool cyk --with - - a").code(2).stderr(contains("two grammars"));
}

#[test]
fn a_lexicon_completes_phrase_rules() {
    let scratch = Scratch::new();
    scratch.write("rules.cfg", "S -> N V").write("words.cfg", "N -> 'dogs'\nV -> 'bark'");
    scratch
        .bash("strtool cyk --with words.cfg --tree rules.cfg 'dogs bark'")
        .stdout("(S (N dogs) (V bark))\n");
}

#[test]
fn a_list_has_commas_and_optional_blanks() {
    cyk("l = 2#3( \"a\" | \"b\" )", &["a,b", "a \t, b,a", "a", "a,b,a,b", "a b"])
        .stdout("yes\nyes\nno\nno\nno\n");
    cyk("l = #\"a\"", &["--count", "", "a", "a, a"]).stdout("1\n1\n1\n");
}

const MARKUP: &str = "\
Marks

[1] part ::= (cdata | pi)+ [WFC: None]
[2] cdata ::= '<![' (Char* - (Char* ']]>' Char*)) ']]>'

Processing Instructions
[3] pi ::= '<?' target '?>'
[4] target ::= Name - (('X' | 'x') ('M' | 'm') ('L' | 'l'))
[5] Name ::= [a-zA-Z]+
[6] Char ::= [#x20-#x7E]";

#[test]
fn a_difference_keeps_trees_and_counts() {
    let inputs = ["<![a]]]>", "<?xmls?><?xm?>", "<![]]><![]]>", "<![a]]>b]]>", "<?XmL?>"];
    cyk(MARKUP, &[&["--count"], &inputs[..]].concat()).stdout("1\n1\n1\n0\n0\n");
    cyk(MARKUP, &["--tree", "<?xm?>"]).stdout("(part (pi <? (target (Name x m)) ?>))\n");
    cyk(MARKUP, &["--extract", "Name", "<?xm?><?xmls?><?a?>"]).stdout("xm\nxmls\na\n");
    cyk(&stdout(&cyk(MARKUP, &["--cnf"])), &inputs).stdout("yes\nyes\nyes\nno\nno\n");
    cyk("s ::= p - ('((' [()]*)\np ::= '(' p* ')'", &["()", "(())"]).stdout("yes\nno\n");
}

#[test]
fn a_difference_past_its_bound_is_refused() {
    let grammar = format!("s ::= [ab]* - ([ab]* 'a' {})", "[ab] ".repeat(20));
    cyk(&grammar, &["a"]).code(2).stderr(contains("g:1:13: ")).stderr(contains("limit"));
}
