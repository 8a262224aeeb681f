//! What files share: `lcs --copies`, `lcs --both-strands` and `editdist --diff`.

use crate::common::{Random, Scratch};

fn folder() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("c/1.c", "a = f(x, y); done\n").write("c/2.h", "\nb=f(x,y);\n");
    scratch.write("c/3.c", "nothing of the kind here\n").write("c/binary", "\0a = f(x, y); done\n");
    scratch
}

#[test]
fn each_two_files_that_share_a_run_have_a_row() {
    let copies = "strtool lcs --copies --min-length 5";
    folder().shows(&[
        (&format!("{copies} c"), "c/1.c\tc/2.h\t0.8000\t0.8889\n"),
        (&format!("{copies} --passages c"), "c/1.c:1\tc/2.h:2\t8\t= f(x, y);\n"),
        (
            &format!("{copies} --json c"),
            "{\"files\":[\"c/1.c\",\"c/2.h\"],\"shares\":[0.8000,0.8889]}\n",
        ),
        (&format!("{copies} --unit word c"), "exit 1\n"),
        (&format!("{copies} -g '*.c' c"), "exit 1\n"),
        ("strtool editdist --unit token 'f(x_1,y)' 'f (x_1 ; y)'", "1\n"),
    ]);
}

#[test]
fn a_file_is_not_its_own_copy_and_a_bad_one_stops_no_others() {
    folder().shows(&[(
        "ln c/1.c c/hard; ln -s c/2.h soft; strtool lcs --copies --min-length 5 c gone soft c/1.c",
        "strtool: gone: No such file or directory\nc/1.c\tc/2.h\t0.8000\t0.8889\nexit 2\n",
    )]);
}

#[test]
fn a_template_or_text_in_too_many_files_does_not_count() {
    let (scratch, copies) = (Scratch::new(), "strtool lcs --copies --min-length 3");
    (0..21).for_each(|n| _ = scratch.write(format!("c/{n:02}"), format!("free to use own{n}\n")));
    scratch.write("licence", "free to use\n").shows(&[
        (&format!("{copies} c 2>&1 | grep -c -e 'over 20 files.*--max-files'"), "1\n"),
        (&format!("{copies} --max-files 21 c | wc -l"), "210\n"),
        (&format!("{copies} --max-files 21 --base licence c"), "exit 1\n"),
    ]);
}

#[test]
fn both_strands_give_the_maximal_matches_of_each() {
    let (scratch, mut random) = (Scratch::new(), Random::new(25));
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| random.text(&["A", "C", "G", "T"], 80).into_bytes());
        let paired = |base: &u8| b"TGCA"[b"ACGT".iter().position(|it| it == base).unwrap()];
        let mut rows = Vec::new();
        for (sign, b) in [('+', b.clone()), ('-', b.iter().rev().map(paired).collect())] {
            for (i, j) in (0..80).flat_map(|i| (0..80).map(move |j| (i, j))) {
                let len = a[i..].iter().zip(&b[j..]).take_while(|(x, y)| x == y).count();
                if len >= 4 && (i * j == 0 || a[i - 1] != b[j - 1]) {
                    rows.push((i, if sign == '+' { j } else { 80 - j - len }, sign, len));
                }
            }
        }
        rows.sort_unstable();
        let rows = rows.iter().map(|(i, j, sign, len)| format!("{len}\t{i}\t{j}\t{sign}\n"));
        scratch.write("a.fa", [b">a\n", &a[..]].concat()).write("b.fa", [b">b\n", &b[..]].concat());
        scratch.shows(&[(
            "strtool lcs -f --both-strands --min-length 4 a.fa b.fa",
            &String::from_iter(rows),
        )]);
    }
    scratch.write("a.fa", ">a\nCCGATTACAGGC\n").write("b.fa", ">b\nTTTCCTGTAATCA\n");
    scratch.shows(&[("strtool lcs -f --both-strands a.fa b.fa", "GATTACAGG\n")]);
}

#[test]
fn patch_turns_a_into_b_by_a_diff_as_short_as_diffs() {
    let (scratch, mut random) = (Scratch::new(), Random::new(26));
    let pieces = ["a\n", "a\n", "b\n", "c\r\n", "\n", "d", "\\ x\n", "-- \n", "\u{FEFF}"];
    for _ in 0..60 {
        let len = random.below(40);
        let mut lines = Vec::from_iter((0..len).map(|_| random.text(&pieces, 1)));
        scratch.write("old one", lines.concat());
        for _ in 0..1 + random.below(4) {
            let at = random.below(lines.len() + 1);
            lines.splice(at..lines.len().min(at + random.below(3)), [random.text(&pieces, 2)]);
        }
        scratch.write("new", lines.concat()).shows(&[(
            "strtool editdist --diff 'old one' new > d
             test $(grep -ac '^[-+]' d) = $(diff -au --minimal 'old one' new | grep -ac '^[-+]')  &&
             patch -s --binary 'old one' d && cmp 'old one' new && strtool editdist --diff 'old one' new",
            "",
        )]);
    }
}

#[test]
fn a_likely_mistake_about_files_is_named() {
    let scratch = Scratch::new();
    scratch.write("a.fa", "; by hand\n>a\nACGT\nAC\n").write("b.fa", "From the lab\n\n>b\nACGTAC\n").shows(&[
        ("strtool editdist a.fa b.fa 2> err; grep -c -e ' -f' err", "1\n1\n"),
        ("printf '>a\\nACGT\\nTT\\n>b\\nACGT\\nGG\\n' | strtool editdist --uniq --max 0 2>&1 | grep -c FASTA", "1\n"),
        ("strtool editdist -f a.fa b.fa 2>&1 | grep -c '^0$\\|FASTA'", "1\n"),
    ]);
}
