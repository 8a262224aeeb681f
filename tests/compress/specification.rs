//! A decoder that follows docs/huf-format.md step by step and shares no code with the product.

use std::collections::{BTreeSet, HashMap};

use crate::common::{Random, fixture};
use crate::{BLOCK, counters, filter, prose};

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
    assert_eq!(header[..5], *b"\x89HUF\x01");
    let (mut at, mut len, mut chained, mut points) = (6, 0, header.to_vec(), Vec::new());
    while file[at] != 0 {
        assert_eq!(len, points.len() << header[5], "only the last block is short");
        points.push([&(at as u64).to_le_bytes()[..], &crc(&chained)].concat());
        let block = &file[at..];
        chained.extend(&block[..17]);
        assert_eq!(block[17..21], crc(&chained));
        let n = number(&block[1..5]) as usize;
        let payload = &block[21..][..number(&block[5..9]) as usize];
        let decoded = match block[0] {
            1 => payload.to_vec(),
            2 => payload.repeat(n),
            3 => segments(payload, n, None),
            4 => segments(payload, n - 448, Some(Lanes::new(payload))),
            5 => sorted(payload, n),
            kind => panic!("kind {kind}"),
        };
        assert!(decoded.len() == n && payload.len() <= n && n <= 1 << header[5]);
        assert_eq!(block[9..17], [crc(&decoded), crc(payload)].concat());
        kinds.insert(block[0]);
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

#[test]
fn the_page_describes_what_is_written() {
    let mixed =
        [prose(1, 70_000), Random(2).bytes(30_000), vec![0; 70_000], prose(3, 999)].concat();
    let mut kinds = BTreeSet::new();
    for (level, content) in [
        ("-1", Vec::new()),
        ("-1", prose(4, 3000)),
        ("-1", Random(5).bytes(3000)),
        ("-1", [mixed.clone(), vec![7; 17 * BLOCK]].concat()),
        ("-2", mixed.clone()),
        ("-9", mixed),
        ("-9", prose(6, 500)),
        ("-9", counters(5000)),
    ] {
        let file = filter(&["compress", level], &content).repeat(2);
        assert!(decode(&file, &mut kinds) == content.repeat(2), "{level} on {}", content.len());
    }
    assert_eq!(kinds, BTreeSet::from([1, 2, 3, 4, 5]));
}

/// These files are promises. Add to them, but never write them anew.
#[test]
fn files_of_version_1_still_open() {
    let lines =
        |count: usize| (1..=count).map(|n| format!("{n}\n")).collect::<String>().into_bytes();
    for (name, expected_kinds, content) in [
        ("empty", &[][..], Vec::new()),
        ("stored", &[1], b"stored\n".to_vec()),
        ("repeated", &[2], vec![0; 17 * 65_536]),
        ("one-stream", &[3], lines(200)),
        ("lanes", &[4], [b"ab".repeat(32_768), lines(1000)].concat()),
        ("sorted", &[5], [lines(2000), counters(1000)].concat()),
        ("joined", &[1, 5], [b"stored\n".to_vec(), lines(200)].concat()),
    ] {
        let file = std::fs::read(fixture(&format!("huf/{name}.huf"))).unwrap();
        assert!(filter(&["decompress"], &file) == content, "{name}");
        let mut kinds = BTreeSet::new();
        assert!(decode(&file, &mut kinds) == content, "{name}");
        assert_eq!(Vec::from_iter(kinds), expected_kinds, "{name}");
    }
}
