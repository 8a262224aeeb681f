//! Blocks of parts: the content is cut into short parts, and each is coded as a block of its own kind.

use super::payload::Payload;
use crate::formats::huf::Error;
use crate::formats::huf::kind::Kind;

/// Longer parts mix more of a counter's or a sorted list's unlike lines. Shorter ones spend more on
/// their codes.
pub const PART_LEN: usize = 1 << 16;
/// A part's kind, and the length of its payload less one.
const HEADER_LEN: usize = 3;
/// How much worse than the whole one part may do, by chance, when all together would do better.
const SPREAD: f32 = 0.3;

/// A payload and its kind.
pub struct Coded {
    pub kind: Kind,
    pub payload: Payload,
}

impl Coded {
    /// The shorter of the two.
    pub fn or(self, other: Self) -> Self {
        if other.payload.len() < self.payload.len() { other } else { self }
    }
}

/// `content` in parts, if that takes under `limit` bytes. The parts are tried in a scattered order, so
/// that the first few are a fair sample, and most content is given up on after those.
pub fn encode(
    content: &[u8],
    limit: usize,
    mut code: impl FnMut(&[u8]) -> Result<Coded, Error>,
) -> Result<Option<Coded>, Error> {
    let mut parts: Vec<_> = content.chunks(PART_LEN).enumerate().collect();
    parts.sort_by_key(|&(number, _)| number.reverse_bits());
    let (mut coded, mut done, mut spent) = (Vec::new(), 0, 0);
    for (number, part) in parts {
        let next = code(part)?;
        done += part.len();
        spent += HEADER_LEN + next.payload.len();
        coded.push((number, next));
        let margin = 1.0 + SPREAD / (coded.len() as f32).sqrt();
        let looks_worse = spent as f32 / done as f32 > margin * limit as f32 / content.len() as f32;
        if spent >= limit || coded.len() > 1 && looks_worse {
            return Ok(None);
        }
    }
    coded.sort_by_key(|&(number, _)| number);
    let mut out = Payload::default();
    for (_, Coded { kind, payload }) in coded {
        let [low, high] = ((payload.len() - 1) as u16).to_le_bytes();
        out.extend(&[kind as u8, low, high]);
        out.extend(payload.bytes());
    }
    Ok(Some(Coded { kind: Kind::Parts, payload: out }))
}

/// Has `expand` fill each part of `content`. `None` means that `payload` breaks a rule.
pub fn decode(
    mut payload: &[u8],
    content: &mut [u8],
    mut expand: impl FnMut(u8, &[u8], &mut [u8]) -> Result<Option<()>, Error>,
) -> Result<Option<()>, Error> {
    for part in content.chunks_mut(PART_LEN) {
        let Some((kind, own)) = next_part(&mut payload) else { return Ok(None) };
        if expand(kind, own, part)?.is_none() {
            return Ok(None);
        }
    }
    Ok(payload.is_empty().then_some(()))
}

fn next_part<'a>(payload: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    let &[kind, low, high] = payload.split_off(..HEADER_LEN)? else { return None };
    let own = payload.split_off(..usize::from(u16::from_le_bytes([low, high])) + 1)?;
    (kind < Kind::Parts as u8).then_some((kind, own))
}
