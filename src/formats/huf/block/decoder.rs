//! Checks a block, and hands it to the decoder for its kind.

use super::bwt::{self, Memory};
use super::{lz77, parts, plain};
use crate::algorithms::simd::SimdLevel;
use crate::formats::huf::error::DamageKind;
use crate::formats::huf::kind::Kind;
use crate::formats::huf::{Block, Error};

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
        if crc32fast::hash(payload) != block.header.payload_crc {
            return Err(DamageKind::Checksum.at(block.offset));
        }
        self.expand(block.header.kind, payload, content)?
            .ok_or(DamageKind::Coding.at(block.offset))?;
        if crc32fast::hash(content) != block.header.content_crc {
            return Err(DamageKind::Checksum.at(block.offset));
        }
        Ok(())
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
            Some(Kind::Parts) => parts::decode(payload, content, |kind, payload, part| {
                self.expand(kind, payload, part)
            })?,
            kind => kind.and_then(|kind| plain::decode(kind, payload, content, level)),
        })
    }
}
