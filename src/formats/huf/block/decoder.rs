//! Checks a block, and hands it to the decoder for its kind.

use super::bwt::{self, Memory};
use super::{lz77, parts, plain};
use crate::algorithms::simd::SimdLevel;
use crate::formats::gzip;
use crate::formats::huf::error::DamageKind;
use crate::formats::huf::kind::Kind;
use crate::formats::huf::{Block, Error, compact};

/// Decodes blocks, and keeps its memory from one to the next.
pub struct Decoder {
    pub(super) level: SimdLevel,
    pub(super) memory: Box<dyn Memory>,
    lz77: lz77::Reader,
}

impl Decoder {
    pub fn new(level: SimdLevel, memory: Box<dyn Memory>) -> Self {
        Self { level, memory, lz77: lz77::Reader::default() }
    }

    /// Fills `content`, which has the length that `block` gives. After an error it holds rubbish.
    pub fn decode(
        &mut self,
        block: &Block,
        payload: &[u8],
        content: &mut [u8],
    ) -> Result<(), Error> {
        let Block { header, compact_checksum, offset, .. } = block;
        let payload_crc = crc32fast::hash(payload);
        if compact_checksum.is_none() && payload_crc != header.payload_crc {
            return Err(DamageKind::Checksum.at(*offset));
        }
        self.expand(header.kind, payload, content)?.ok_or(DamageKind::Coding.at(*offset))?;
        let content_crc = crc32fast::hash(content);
        let is_sound = match *compact_checksum {
            Some(checksum) => checksum == compact::checksum(header, payload_crc, content_crc),
            None => content_crc == header.content_crc,
        };
        if is_sound { Ok(()) } else { Err(DamageKind::Checksum.at(*offset)) }
    }

    /// Decodes without regard to checksums. `None` means that the payload breaks a rule.
    pub(in crate::formats::huf) fn expand(
        &mut self,
        kind: u8,
        payload: &[u8],
        content: &mut [u8],
    ) -> Result<Option<()>, Error> {
        let (len, level) = (content.len(), self.level);
        Ok(match Kind::from_number(kind) {
            Some(Kind::BurrowsWheeler) => {
                bwt::decode(payload, bwt::workspace(&mut *self.memory, len)?.0, content, level)
            }
            Some(Kind::Lz77) => self.lz77.decode(payload, content, level),
            Some(Kind::Deflate) => gzip::inflate(payload, content),
            Some(Kind::Indexed) => {
                let inner = payload.split_first_chunk().and_then(|(&[a, b, c, d, kind], rest)| {
                    let inner = rest.get(u32::from_le_bytes([a, b, c, d]) as usize..)?;
                    (kind != Kind::Indexed as u8).then_some((kind, inner))
                });
                inner.map_or(Ok(None), |(kind, inner)| self.expand(kind, inner, content))?
            }
            Some(Kind::Parts) => parts::decode(payload, content, |kind, payload, part| {
                self.expand(kind, payload, part)
            })?,
            kind => kind.and_then(|kind| plain::decode(kind, payload, content, level)),
        })
    }
}
