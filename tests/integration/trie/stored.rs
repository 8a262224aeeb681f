//! Indexes written by each version of the format, which every later release must read.

use crate::common::{Scratch, fixture};

/// A folder with the fixtures, and their source with the time that it had when it was indexed.
fn fixtures() -> Scratch {
    let scratch = Scratch::new();
    for name in [
        "keys.trie",
        "words.trie",
        "suffixes.trie",
        "keys-2.trie",
        "words-2.trie",
        "suffixes-2.trie",
        "words-3.trie",
    ] {
        scratch.write(name, std::fs::read(fixture("trie").join(name)).unwrap());
        scratch.prints(&format!("check {name}"), format!("{name}: ok\n"));
    }
    let source = "see a bear? sell stock!\nsee a bull? buy stock!\r\nbid stock! Café\nhear the bell? stop!\n";
    scratch.write("market.txt", source).bash("touch -d @1700000000.5 market.txt").success();
    scratch
}

#[test]
fn an_index_of_keys_opens() {
    let scratch = fixtures();
    scratch.prints("prefix keys.trie b", "bear\t3\nbell\t12\nbid\nbull\t-1.5\nbuy\t\n");
    scratch.prints(
        "get keys.trie stockholders sell walks ms",
        "stockholders\t7\nsell\tverb\nwalks\nms\n",
    );
    scratch.prints("prefix -c keys.trie ''", "25\n");
    scratch.trie("prefix --top 3 keys.trie ''").success().stdout("stock\t40\nbell\t12\ncafé\t12\n");
}

#[test]
fn an_index_of_words_opens() {
    let scratch = fixtures();
    scratch.prints("find words.trie CAFÉ", "market.txt:3:bid stock! Café\n");
    scratch.prints(
        "find --offsets words.trie stock",
        "market.txt:17\nmarket.txt:40\nmarket.txt:52\n(standard input):14\n",
    );
    scratch.prints("prefix --top 2 words.trie s", "stock\t4\nsee\t2\n");
}

#[test]
fn an_index_of_suffixes_opens() {
    let scratch = fixtures();
    scratch.prints(
        "find suffixes.trie 'd st'",
        "market.txt:3:bid stock! Café\n(standard input):1:piped stock\n",
    );
    scratch.prints("find --offsets suffixes.trie pe", "(standard input):5\n");
}

#[test]
fn indexes_of_later_versions_open() {
    let scratch = fixtures();
    scratch.prints("get keys-2.trie CAFÉ us", "Café\t12\nUS\t9\nus\n");
    for index in ["words-2.trie", "suffixes-2.trie", "words-3.trie"] {
        scratch.prints(&format!("find {index} bid"), "market.txt:3:bid stock! Café\n");
    }
    scratch.write("market.txt", "no bid\n");
    for index in ["words-2.trie", "suffixes-2.trie"] {
        scratch.prints(&format!("update {index}"), "");
        scratch.prints(&format!("find {index} bid"), "market.txt:1:no bid\n");
        scratch.prints(&format!("find {index} piped"), "(standard input):1:piped stock\n");
    }
}

#[test]
fn info_gives_the_kind_and_the_sizes() {
    let scratch = fixtures();
    let text = "\
kind: words
ignore case: yes
version: 1
keys: 14
key length: 52
values: 14
sources: 2
source length: 98
trie bytes: 159
value bytes: 44
position bytes: 41
source table bytes: 119
total bytes: 523
";
    scratch.prints("info words.trie", text);
    let json = r#"{"kind":"suffixes","version":1,"sources":2,"source_length":98,"source_table_bytes":83,"text_bytes":100,"suffix_bytes":95,"total_bytes":438}"#;
    scratch.prints("info --json suffixes.trie", format!("{json}\n"));
}
