//! A decoder that follows docs/huf-format.md step by step and shares no code with the product.

use std::collections::{BTreeSet, HashMap};

use super::{BLOCK, counters, filter, lines, prose};
use crate::common::{Random, Scratch, fixture};

fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn crc(bytes: &[u8]) -> [u8; 4] {
    crc32fast::hash(bytes).to_le_bytes()
}

/// The content of `file`. The kinds of its blocks are added to `kinds`.
fn decode(mut file: &[u8], kinds: &mut BTreeSet<u8>) -> Vec<u8> {
    let mut content = Vec::new();
    while !file.is_empty() {
        file = member(file, &mut content, kinds);
    }
    content
}

/// Decodes the member that `file` starts with, and returns what follows it.
fn member<'a>(file: &'a [u8], content: &mut Vec<u8>, kinds: &mut BTreeSet<u8>) -> &'a [u8] {
    let header = &file[..6];
    assert!(header[..4] == *b"\x89HUF" && matches!(header[4], 1..=3));
    if header[4] == 3 && header[5] < 10 {
        let (payload, rest) = file[16..].split_at(number(&file[9..12]) as usize);
        let decoded = expand(header[5], payload, number(&file[6..9]) as usize, kinds);
        assert_eq!(file[12..16], crc(&[&file[..12], &crc(payload), &crc(&decoded)].concat()));
        content.extend(decoded);
        return rest;
    }
    let (mut at, mut len, mut chained, mut points) = (6, 0, header.to_vec(), Vec::new());
    while file[at] != 0 {
        assert_eq!(len, points.len() << header[5], "only the last block is short");
        points.push([&(at as u64).to_le_bytes()[..], &crc(&chained)].concat());
        let block = &file[at..];
        chained.extend(&block[..17]);
        assert_eq!(block[17..21], crc(&chained));
        let n = number(&block[1..5]) as usize;
        let payload = &block[21..][..number(&block[5..9]) as usize];
        assert!(block[0] <= [5, 7, 9][usize::from(header[4]) - 1]);
        let decoded = expand(block[0], payload, n, kinds);
        assert!(decoded.len() == n && (payload.len() <= n || block[0] == 9) && n <= 1 << header[5]);
        assert_eq!(block[9..17], [crc(&decoded), crc(payload)].concat());
        content.extend(decoded);
        (at, len) = (at + 21 + payload.len(), len + n);
    }
    let last = points.len().saturating_sub(1);
    let stride = (4..).map(|power| 1 << power).find(|stride| last / stride <= 4096).unwrap();
    let mut trailer = vec![0];
    trailer.extend(points.into_iter().step_by(stride).skip(1).flatten());
    let end = at + trailer.len() + 24;
    trailer.extend([len as u64, end as u64].map(u64::to_le_bytes).concat());
    trailer.extend(crc(&chained));
    trailer.extend(crc(&[header, &trailer].concat()));
    assert_eq!(file[at..end], trailer);
    &file[end..]
}

/// Stands among the kinds for an LZ77 block that is a stream of another.
const NESTED: u8 = 66;

fn expand(kind: u8, payload: &[u8], n: usize, kinds: &mut BTreeSet<u8>) -> Vec<u8> {
    kinds.insert(kind);
    match kind {
        1 => payload.to_vec(),
        2 => payload.repeat(n),
        3 => segments(payload, n, None),
        4 => segments(payload, n - 448, Some(Lanes::new(payload))),
        5 => sorted(payload, n),
        6 => lz77(payload, n, kinds),
        7 => parts(payload, n, kinds),
        8 => inflate(payload),
        9 => {
            let (digest, inner) = payload[5..].split_at(number(&payload[..4]) as usize);
            let content = expand(payload[4], inner, n, kinds);
            check_digest(digest, &content);
            content
        }
        _ => panic!("kind {kind}"),
    }
}

/// By way of gzip, which complains of the missing trailer once it has written the content.
fn inflate(payload: &[u8]) -> Vec<u8> {
    let scratch = Scratch::new();
    scratch.write("in", [b"\x1F\x8B\x08\0\0\0\0\0\0\0", payload, &[0; 8]].concat());
    scratch.bash("gzip -d < in").get_output().stdout.clone()
}

fn check_digest(digest: &[u8], content: &[u8]) {
    assert_eq!(digest[..8], [*b"sIdx", crc(&digest[8..])].concat());
    assert_eq!(number(&digest[8..12]), content.len() as u64);
    let (head, rest) = digest[21..].split_at(number(&digest[17..19]) as usize);
    let (tail, filter) = rest.split_at(number(&digest[19..21]) as usize);
    assert!(content.starts_with(head) && content.ends_with(tail) && !filter.is_empty());
    for gram in content.to_ascii_lowercase().windows(5) {
        let g = gram.iter().fold(0u64, |g, &byte| g << 8 | u64::from(byte));
        let h = (g.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize;
        assert_ne!(filter[h / 8 % filter.len()] & 1 << (h % 8), 0);
    }
}

fn parts(mut payload: &[u8], n: usize, kinds: &mut BTreeSet<u8>) -> Vec<u8> {
    let mut content = Vec::new();
    while content.len() < n {
        let header = payload.split_off(..3).unwrap();
        let own = payload.split_off(..number(&header[1..]) as usize + 1).unwrap();
        assert_ne!(header[0], 7);
        content.extend(expand(header[0], own, (n - content.len()).min(65_536), kinds));
    }
    assert!(payload.is_empty());
    content
}

fn lz77(payload: &[u8], n: usize, kinds: &mut BTreeSet<u8>) -> Vec<u8> {
    let (mut bits, w) = (Bits(payload, 0), n.ilog2() as usize + 1);
    let directory = [(); 5].map(|()| [3, w, w].map(|width| bits.take(width)));
    let mut rest = &payload[bits.1.div_ceil(8)..];
    let mut streams = directory.map(|[kind, count, len]| {
        let mut inner = BTreeSet::new();
        let stream = expand(kind as u8, rest.split_off(..len).unwrap(), count, &mut inner);
        assert!(stream.len() == count && matches!(kind, 1..=4 | 6) && !inner.contains(&NESTED));
        kinds.extend((kind == 6).then_some(NESTED));
        stream.into_iter()
    });
    let [literals, tokens, distances, count_excesses, length_excesses] = &mut streams;
    let (mut details, mut content, mut distance) = (Bits(rest, 0), Vec::new(), 1);
    for token in tokens.map(usize::from) {
        let mut excess =
            |stream: &mut std::vec::IntoIter<u8>| match usize::from(stream.next().unwrap()) {
                e @ ..232 => e,
                e => 231 + (1 << (e - 232)) + details.take(e - 232),
            };
        let (mut count, mut length) = (token / 32, token % 32 + 3);
        count += if count == 7 { excess(count_excesses) } else { 0 };
        length += if length == 34 { excess(length_excesses) } else { 0 };
        distance = match usize::from(distances.next().unwrap()) {
            0 => distance,
            d @ ..8 => d,
            d => ((8 + d % 8) << (d / 8 - 1)) + details.take(d / 8 - 1),
        };
        content.extend((0..count).map(|_| literals.next().unwrap()));
        (0..length).for_each(|_| content.push(content[content.len() - distance]));
    }
    content.extend(literals);
    assert!(streams.iter().all(|stream| stream.len() == 0));
    assert_eq!(details.1.div_ceil(8), rest.len());
    content
}

struct Bits<'a>(&'a [u8], usize);

impl Bits<'_> {
    fn take(&mut self, width: usize) -> usize {
        (0..width).fold(0, |number, _| {
            let bit = self.0[self.1 / 8] >> (7 - self.1 % 8) & 1;
            self.1 += 1;
            number << 1 | usize::from(bit)
        })
    }
}

/// Symbols by their words, each with a 1 put before it.
struct Code(HashMap<usize, usize>);

impl Code {
    /// `series` holds the values of the code before, and is empty for a first code.
    fn read(bits: &mut Bits, alphabet: usize, limit: usize, series: &mut Vec<usize>) -> Self {
        let mut values: Vec<usize> = Vec::new();
        for symbol in 0..alphabet {
            let guess = *series.get(symbol).or(values.last()).unwrap_or(&(limit + 1));
            values.push(match (0..3).take_while(|_| bits.take(1) == 1).count() {
                0 => guess,
                3 => bits.take(4) + 1,
                step if bits.take(1) == 0 => guess + step,
                step => guess - step,
            });
        }
        let (mut words, mut word) = (HashMap::new(), 0);
        for length in 1..=limit {
            word *= 2;
            for symbol in (0..alphabet).filter(|&symbol| values[symbol] == length) {
                words.insert(1 << length | word, symbol);
                word += 1;
            }
        }
        assert_eq!(word, 1 << limit, "the code is complete");
        *series = values;
        Self(words)
    }

    fn symbol(&self, mut next_bit: impl FnMut() -> usize) -> usize {
        let mut word = 1;
        while !self.0.contains_key(&word) {
            word = word << 1 | next_bit();
        }
        self.0[&word]
    }
}

struct Lanes<'a> {
    stack: &'a [u8],
    states: Vec<u64>,
}

impl<'a> Lanes<'a> {
    fn new(payload: &'a [u8]) -> Self {
        let (stack, states) = payload.split_at(payload.len() - 64 * 8);
        Self { stack, states: states.chunks(8).map(number).collect() }
    }

    fn round(&mut self, code: &Code) -> [u8; 256] {
        let mut round = [0; 256];
        for (i, state) in self.states.iter_mut().enumerate().rev() {
            for byte in &mut round[4 * i..4 * i + 4] {
                *byte = code.symbol(|| {
                    let bit = *state >> 63;
                    *state <<= 1;
                    bit as usize
                }) as u8;
            }
            let k = state.trailing_zeros() as usize / 8;
            let removed;
            (self.stack, removed) = self.stack.split_at(self.stack.len() - k);
            *state = number(&[&state.to_le_bytes()[k..], removed].concat());
        }
        round
    }
}

fn segments(payload: &[u8], len: usize, mut lanes: Option<Lanes>) -> Vec<u8> {
    let (mut bits, mut series, mut content) = (Bits(payload, 0), Vec::new(), Vec::new());
    while content.len() < len {
        let mut m = bits.take(24);
        let code = Code::read(&mut bits, 256, 12, &mut series);
        if let Some(lanes) = &mut lanes {
            content.extend((0..m / 256).flat_map(|_| lanes.round(&code)));
            m %= 256;
        }
        content.extend((0..m).map(|_| code.symbol(|| bits.take(1)) as u8));
    }
    assert_eq!(bits.1.div_ceil(8), lanes.as_ref().map_or(payload, |lanes| lanes.stack).len());
    for state in lanes.map_or(Vec::new(), |lanes| lanes.states) {
        assert_eq!(state as u8, 0x80);
        content.extend(&state.to_le_bytes()[1..]);
    }
    content
}

fn sorted(payload: &[u8], n: usize) -> Vec<u8> {
    let mut bits = Bits(payload, 0);
    let p = (12..).map(|power| 1 << power).find(|&p| n.div_ceil(p) <= 32).unwrap();
    let starts: Vec<usize> = (0..n.div_ceil(p)).map(|_| bits.take(24)).collect();
    let column = column(&mut bits, n);
    assert_eq!(bits.1.div_ceil(8), payload.len());

    let mut rows: Vec<_> =
        column.into_iter().zip((0..=n).filter(|&row| row != starts[0])).collect();
    rows.sort_by_key(|&(byte, _)| byte);
    let mut content = Vec::new();
    for mut row in starts {
        for _ in 0..p.min(n - content.len()) {
            let (first, next) = rows[row - 1];
            content.push(first);
            row = next;
        }
    }
    content
}

fn column(bits: &mut Bits, n: usize) -> Vec<u8> {
    const BASES: [usize; 15] = [1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129];
    const WIDTHS: [usize; 15] = [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 7];
    let (t, mut series) = (bits.take(4) + 1, Vec::new());
    let token_codes: Vec<_> = (0..t).map(|_| Code::read(bits, 256, 15, &mut series)).collect();
    let choice_codes: Vec<_> =
        (0..t).map(|_| Code::read(bits, t.max(2), 15, &mut Vec::new())).collect();

    let mut list: Vec<u8> = (0..=255).collect();
    let (mut column, mut choice, mut before, mut tokens) = (Vec::new(), 0, (0, 0), 0);
    while column.len() < n {
        if tokens % 32 == 0 {
            choice = choice_codes[choice].symbol(|| bits.take(1));
        }
        let symbol = token_codes[choice].symbol(|| bits.take(1));
        let (r, z) = (symbol / 16, symbol % 16);
        let rank = if r == 15 { before.0 } else { (BASES[r] + bits.take(WIDTHS[r])) % 256 };
        let length = if z == 0 { 1 } else { (1 << (z - 1)) + bits.take(z - 1) + 1 };
        list[..=rank].rotate_right(1);
        column.extend(vec![list[0]; length]);
        if rank > 1 && before.0 > 1 && before.1 == 1 {
            list.swap(1, 2);
        }
        (before, tokens) = ((rank, length), tokens + 1);
    }
    column
}

/// A counter, which suits LZ77, then text, which suits sorting.
fn unlike_parts() -> Vec<u8> {
    [&lines(20_000)[..65_536], &prose(8, 20_000)].concat()
}

#[test]
fn the_page_describes_what_is_written() {
    let mixed =
        [prose(1, 70_000), Random::new(2).bytes(30_000), vec![0; 70_000], prose(3, 999)].concat();
    let mut kinds = BTreeSet::new();
    for (level, content) in [
        ("-1", Vec::new()),
        ("-1", prose(4, 3000)),
        ("-1", Random::new(5).bytes(3000)),
        ("-1", [mixed.clone(), vec![7; 17 * BLOCK]].concat()),
        ("-2", mixed.clone()),
        ("-3", lines(30_000)),
        ("-4", prose(7, 3000)),
        ("-5", mixed),
        ("-9", unlike_parts()),
        ("-9", prose(6, 500)),
        ("-9", counters(5000)),
        ("-3", b"a short note, a short note".to_vec()),
        ("--index", prose(9, 3000)),
    ] {
        let file = filter(&["compress", level], &content).repeat(2);
        assert!(decode(&file, &mut kinds) == content.repeat(2), "{level} on {}", content.len());
    }
    assert_eq!(kinds, BTreeSet::from([1, 2, 3, 4, 5, 6, 7, 8, 9, NESTED]));
}

/// These files are promises. Add to them, but never write them anew.
#[test]
fn files_of_every_version_still_open() {
    for (name, expected_kinds, content) in [
        ("empty", &[][..], Vec::new()),
        ("stored", &[1], b"stored\n".to_vec()),
        ("repeated", &[2], vec![0; 17 * 65_536]),
        ("one-stream", &[3], lines(200)),
        ("lanes", &[4], [b"ab".repeat(32_768), lines(1000)].concat()),
        ("sorted", &[5], [lines(2000), counters(1000)].concat()),
        ("joined", &[1, 5], [b"stored\n".to_vec(), lines(200)].concat()),
        ("lz77", &[6], [lines(200), vec![b'-'; 300], lines(100)].concat()),
        ("nested", &[6, NESTED], lines(12_000)),
        ("parts", &[2, 5, 7], [b"a".repeat(65_536), lines(99)].concat()),
        ("compact", &[8], b"a short note, a short note\n".to_vec()),
        ("indexed", &[8, 9], b"a line to index\n".repeat(40)),
    ] {
        let file = std::fs::read(fixture(&format!("huf/{name}.huf"))).unwrap();
        assert!(filter(&["decompress"], &file) == content, "{name}");
        let mut kinds = BTreeSet::new();
        assert!(decode(&file, &mut kinds) == content, "{name}");
        assert_eq!(Vec::from_iter(kinds), expected_kinds, "{name}");
    }
}
