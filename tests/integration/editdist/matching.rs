//! What a real join needs: TF-IDF, partners given once, margins, groups, clusters, workbooks and IDs.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::{Random, Scratch, fixture};

fn table(random: &mut Random, rows: usize) -> Vec<String> {
    let word = |random: &mut Random| {
        let len = 1 + random.below(4);
        random.text(&["a", "b", "c", "7"], len)
    };
    let text = |_| Vec::from_iter((0..=random.below(3)).map(|_| word(random))).join(" ");
    (0..rows).map(text).collect()
}

fn write(scratch: &Scratch, name: &str, texts: &[String]) {
    let rows = texts.iter().enumerate().map(|(id, text)| format!("{id},{text}\n"));
    scratch.write(name, format!("id,text\n{}", String::from_iter(rows)));
}

fn rows(scratch: &Scratch, options: &str) -> Vec<Vec<String>> {
    let printed = super::stdout(super::editdist(scratch, options, &["--column", "text"]));
    printed.lines().skip(1).map(|row| row.split(',').map(String::from).collect()).collect()
}

/// The similarity of each left text to each right one, by the manual's formula.
fn tfidf(left: &[String], right: &[String]) -> Vec<Vec<f64>> {
    let pieces = |text: &String| {
        let of_word = |word: &str| {
            let padded = format!(" {word} ");
            let grams = (0..word.len()).map(|at| padded[at..at + 3].to_owned());
            Vec::from_iter(grams.chain([format!("word {word}")]))
        };
        BTreeSet::from_iter(text.split(' ').flat_map(of_word))
    };
    let sides = [left, right].map(|side| Vec::from_iter(side.iter().map(pieces)));
    let mut counts = BTreeMap::<&String, [f64; 2]>::new();
    for (side, texts) in sides.iter().enumerate() {
        texts.iter().flatten().for_each(|piece| counts.entry(piece).or_default()[side] += 1.0);
    }
    let mass = |piece: &String| {
        let [a, b] = counts[piece];
        let rarity = 1.0 + ((1 + left.len() + right.len()) as f64 / (1.0 + a + b)).ln();
        let digit = if piece.contains('7') { 1.3 } else { 1.0 };
        let factor = digit * if a * b == 0.0 { 0.5 } else { 1.0 };
        (64.0 * rarity.powi(3) * factor * factor).round()
    };
    let cosine = |a: &BTreeSet<String>, b: &BTreeSet<String>| {
        let [own, other]: [f64; 2] = [a, b].map(|it| it.iter().map(mass).sum());
        a.intersection(b).map(mass).sum::<f64>() / (own * other).sqrt()
    };
    sides[0].iter().map(|a| sides[1].iter().map(|b| cosine(a, b)).collect()).collect()
}

#[test]
fn joins_by_tfidf_are_those_of_scoring_every_pair() {
    let (scratch, mut random) = (Scratch::new(), Random::new(24));
    for _ in 0..12 {
        let (left, right) = (table(&mut random, 30), table(&mut random, 25));
        write(&scratch, "l", &left);
        write(&scratch, "r", &right);
        let mut pairs = Vec::new();
        for (a, scores) in tfidf(&left, &right).into_iter().enumerate() {
            pairs.extend(
                scores.into_iter().enumerate().filter(|it| it.1 >= 0.2).map(|(b, it)| (it, a, b)),
            );
        }
        pairs.sort_by(|x, y| y.0.total_cmp(&x.0));
        let found = |options: &str| {
            let all = rows(
                &scratch,
                &format!("--join l r --metric tfidf --min-similarity 0.2 {options}"),
            );
            let matched = all.into_iter().filter(|row| !row[4].is_empty());
            Vec::from_iter(matched.map(|row| format!("{} {} {}", row[0], row[2], row[4])))
        };
        let shown = |mut pairs: Vec<(f64, usize, usize)>| {
            pairs.sort_by_key(|pair| pair.1);
            Vec::from_iter(pairs.iter().map(|(score, a, b)| format!("{a} {b} {score:.4}")))
        };

        let (mut taken, mut top) = ([0; 30], pairs.clone());
        top.retain(|&(_, a, _)| {
            taken[a] += 1;
            taken[a] <= 3
        });
        assert_eq!(found("--top 3"), shown(top));

        let (mut lefts, mut rights) = (BTreeSet::new(), BTreeSet::new());
        pairs.retain(|&(_, a, b)| !lefts.contains(&a) && rights.insert(b) && lefts.insert(a));
        assert_eq!(found("--one-to-one"), shown(pairs));
    }
}

#[test]
fn clusters_are_the_components_of_all_pairs_in_reach() {
    let (scratch, mut random) = (Scratch::new(), Random::new(25));
    for options in ["--max 1", "--metric jaro --min-similarity 0.9", "--min-similarity 0.7"] {
        write(&scratch, "t", &table(&mut random, 60));
        let mut labels = Vec::from_iter(0..60);
        for row in rows(&scratch, &format!("--join t t --top 60 {options}")) {
            let [a, b] = [0, 2].map(|at| labels[row[at].parse::<usize>().unwrap()]);
            labels.iter_mut().filter(|it| **it == a.max(b)).for_each(|it| *it = a.min(b));
        }
        let firsts = BTreeSet::from_iter(labels.clone());
        let numbers = labels.iter().map(|it| firsts.range(..=it).count().to_string());
        let found = rows(&scratch, &format!("--clusters t {options}"));
        assert_eq!(
            Vec::from_iter(found.into_iter().map(|row| row[2].clone())),
            Vec::from_iter(numbers)
        );
    }
}

#[test]
fn tfidf_ignores_order_case_accents_and_punctuation() {
    Scratch::new().write("list", "José García, Ltd.\nother words\n").shows(&[
        ("strtool editdist --metric tfidf --nearest list 'ltd GARCIA jose' xyz", "ltd GARCIA jose\tJosé García, Ltd.\t1.0000\n"),
        ("echo 'words, other' | cat list - | strtool editdist --metric tfidf --uniq --min-similarity 0.9 | wc -l", "2\n"),
    ]).fails_with("strtool editdist --metric tfidf a b", "needs --join");
}

#[test]
fn a_margin_a_group_and_a_key_of_two_columns_narrow_a_join() {
    let scratch = Scratch::new();
    scratch.write("l", "first,last,town\nAnn,Lee,Oslo\nBo,Ek,Rome\n");
    scratch.write("r", "name,city\nAnn Lee,Rome\nAnne Lee,OSLO\nBo Eke,Rome\nBob Ek,Rome\n");
    let join = "strtool editdist --join l r --column first+last --column name";
    scratch.shows(&[
        (
            &format!("{join} -i --same town --same city | cut -d, -f4-"),
            "name,city,distance\nAnne Lee,OSLO,1\nBo Eke,Rome,1\n",
        ),
        (&format!("{join} --min-margin 1 | cut -d, -f4"), "name\nAnn Lee\n\n"),
        (
            "strtool editdist --uniq --max 1 --column name --same city r | cut -d, -f1",
            "name\nAnn Lee\nAnne Lee\nBo Eke\nBob Ek\n",
        ),
    ]);
}

#[test]
fn a_key_that_repeats_is_searched_for_once() {
    Scratch::new().write("t", format!("n\n{}", "Unknown\n".repeat(100_000))).shows(&[
        (
            "strtool editdist --join t t --column n --max 2 | uniq -c",
            "      1 n,n,distance\n 100000 Unknown,Unknown,0\n",
        ),
        ("strtool editdist --join t t --column n --one-to-one | grep -c ,0", "100000\n"),
        ("strtool editdist --clusters t --column n --max 2 | uniq", "n,cluster\nUnknown,1\n"),
    ]);
}

#[test]
fn a_workbook_is_a_table() {
    let scratch = Scratch::new();
    for name in ["staff.xlsx", "staff.ods"] {
        scratch.write(name, std::fs::read(fixture(&format!("table/{name}"))).unwrap());
        let uniq = format!("strtool editdist --uniq --max 0 --column name {name}");
        scratch.shows(&[(
            &format!("{uniq} --sheet Now"),
            "name,since,pay\n\"Ek, Bo\",2020-02-29,-1.5\n'=cmd,,7\n",
        )]);
        scratch.fails_with(&uniq, "'Now', 'Before'; choose one with --sheet");
        scratch.fails_with(&format!("{uniq} --sheet Later"), "no sheet is named 'Later'");
        scratch.fails_with(&format!("truncate -s 900 {name}; {uniq}"), name);
    }
}

#[test]
fn a_formula_gets_a_warning_or_a_quote() {
    let uniq = "strtool editdist --uniq --max 0 --column n t";
    Scratch::new().write("t", "n,v\na,@SUM(A1)\nb,-2e3\n").shows(&[
        (&format!("{uniq} --quote-formulas"), "n,v\na,'@SUM(A1)\nb,-2e3\n"),
        (&format!("{uniq} 2>&1 > /dev/null | grep -c 't:2: .*--quote-formulas'"), "1\n"),
    ]);
}

#[test]
fn tables_are_read_as_programs_write_them() {
    for (table, options) in [
        ("id\tname\n1\t\"a\n2\tb\"\n", ""),
        ("id,name\r\r\n1,\"\"\"a\"\r\r\n2,b\"\r\r\n", ""),
        ("id,name\n1,\"\\\"a\"\n2,\"b\\\"\"\n", ""),
        ("id,name\n1,\"a\n2,b\"\n", "--quote none"),
        (" id | name\n----+-----\n  1 | \"a\n  2 | b\"\n(2 rows)\n", ""),
        (
            "+----+------+\n| id | name |\n+----+------+\n|  1 | \"a   |\n|  2 | b\"   |\n+----+------+\n",
            "",
        ),
        ("| id | name |\n|:--|--:|\n| 1 | \"a |\n| 2 | b\" |\n", ""),
        ("\"id\" \"name\"\n\"1\" 1 \"\\\"a\"\n\"2\" 2 \"b\\\"\"\n", ""),
    ] {
        let script = format!(
            "strtool trie index --column id --column name {options} t -o i; strtool trie list i"
        );
        Scratch::new().write("t", table).shows(&[(&script, "1\t\"a\n2\tb\"\n")]);
    }
    let keys = |options| format!("strtool trie index -f {options} t -o i; strtool trie list i");
    Scratch::new()
        .write("t", "New York\nSan Jose\n")
        .shows(&[(&keys("--column 1"), "New York\nSan Jose\n")])
        .write("t", "2020,2021\n5,7\n")
        .shows(&[(&keys("--column 2020 --column 2021"), "5\t7\n")])
        .write("t", ", 9\nthe 8\nof 7\n")
        .shows(&[(&keys("--column 1 --column 2"), ",\t9\nof\t7\nthe\t8\n")]);
}

#[test]
fn utterances_are_paired_by_id() {
    let (scratch, total) = (Scratch::new(), "strtool editdist -f --total --unit word");
    scratch
        .write("ref", "u1 the cat sat\nu2 good night\n")
        .write("hyp", "good light (u2)\nthe cat sat (u1)\n");
    scratch.write("short", "u1 the cat sat\n").write("twice", "u1 a\nu1 b\n").shows(&[
        (&format!("{total} --ids --rate ref hyp"), "0.2000\n"),
        (&format!("{total} --ids ref short 2> err; grep -c \"lacks 1 .*'u2'\" err"), "2\n1\n"),
        (&format!("{total} ref hyp 2>&1 | grep -c -e --ids"), "1\n"),
    ]);
    scratch.fails_with(&format!("{total} --ids short ref"), "ref:2: short has no ID 'u2'");
    scratch
        .fails_with(&format!("{total} --ids ref twice"), "twice:2: the ID 'u1' is on line 1 too");
}

#[test]
fn spaces_at_the_ends_of_a_test_sets_lines_are_named_or_dropped() {
    Scratch::new().write("ref", "a cat\n").write("hyp", " a cot \n").shows(&[
        ("strtool editdist -f --total --strip ends --rate ref hyp", "0.2000\n"),
        ("strtool editdist -f --total ref hyp 2> err; grep -c -e '--strip ends' err", "3\n1\n"),
    ]);
}

#[test]
fn suggestions_are_ordered_by_the_likely_slip() {
    Scratch::new()
        .write("f", "beginning 100\nbegging 200\nlater 50\nlatter 50\nlather 50\n")
        .shows(&[
            ("strtool trie index --column 1 --column 2 f -o i", ""),
            (
                "strtool trie fuzzy --typos --top 1 i beggining lattre later | cut -f2-",
                "beginning\t2\nlatter\t1\nlater\t0\n",
            ),
        ]);
}
