//! Chooses a block's kind, and frames it.

use super::decoder::Decoder;
use super::parts::{self, Coded};
use super::payload::Payload;
use super::plain::{self, SHORTEST_IN_LANES};
use super::preset::{Method, Preset, THOROUGH, USUAL};
use super::{bwt, lz77};
use crate::formats::huf::kind::Kind;
use crate::formats::huf::member::BlockHeader;
use crate::formats::huf::{Block, Error, Member, compact};
use crate::formats::{digest, gzip};

/// Up to this length, a block is also tried as Deflate, at this level of gzip's.
const MAX_DEFLATED_LEN: usize = 128 << 10;
const DEFLATE_LEVEL: u8 = 7;

/// A coded block that is not yet tied to a place in a member.
#[derive(Default)]
pub struct Frame {
    header: BlockHeader,
    /// Room for the header, then the payload.
    stored: Payload,
}

impl Frame {
    /// Makes this the next block of `member`, and returns its bytes.
    pub fn append_to(&mut self, member: &mut Member) -> &[u8] {
        self.stored.overwrite(0, &member.append(&self.header));
        self.stored.bytes()
    }

    /// All of a member that holds only this block, if it can have the compact form.
    pub fn alone(&self) -> Option<Vec<u8>> {
        (self.header.kind != Kind::Indexed as u8)
            .then(|| [&compact::header(&self.header), self.payload()].concat())
    }

    /// All of a member without content.
    pub fn of_nothing() -> Vec<u8> {
        compact::header(&BlockHeader { kind: Kind::Stored as u8, ..BlockHeader::default() })
    }

    pub fn content_len(&self) -> u64 {
        self.header.content_len.into()
    }

    fn payload(&self) -> &[u8] {
        &self.stored.bytes()[BlockHeader::LEN..]
    }
}

/// Codes blocks, and keeps its memory from one to the next.
pub struct Encoder {
    lz77: lz77::Writer,
    deflate: Option<gzip::Encoder>,
    decoder: Decoder,
    decoded: Vec<u8>,
}

impl Encoder {
    /// It shares the vector level and the memory of `decoder`, with which it checks its work.
    pub fn new(decoder: Decoder) -> Self {
        Self { lz77: lz77::Writer::default(), deflate: None, decoder, decoded: Vec::new() }
    }

    /// Codes `content`, which is not empty.
    pub fn encode(
        &mut self,
        content: &[u8],
        preset: Preset,
        frame: &mut Frame,
    ) -> Result<(), Error> {
        frame.stored.truncate(0);
        frame.stored.reserve(BlockHeader::LEN);
        let kind = if preset.is_indexed {
            let mut bytes = Vec::new();
            digest::write(content, &mut bytes);
            frame.stored.extend(&(bytes.len() as u32).to_le_bytes());
            let kind_at = frame.stored.reserve(1);
            frame.stored.extend(&bytes);
            let kind = self.append_shortest(content, preset.method, &mut frame.stored)?;
            frame.stored.overwrite(kind_at, &[kind as u8]);
            Kind::Indexed
        } else {
            self.append_shortest(content, preset.method, &mut frame.stored)?
        };
        let content_crc = crc32fast::hash(content);
        frame.header = BlockHeader {
            kind: kind as u8,
            content_len: content.len() as u32,
            payload_len: frame.payload().len() as u32,
            content_crc,
            payload_crc: if kind == Kind::Stored {
                content_crc
            } else {
                crc32fast::hash(frame.payload())
            },
        };
        Ok(())
    }

    /// Each stream of the other kinds has a code of its own to store. Where that is much of the
    /// payload, Deflate's two codes, or its fixed ones, do better.
    fn append_shortest(
        &mut self,
        content: &[u8],
        method: Method,
        out: &mut Payload,
    ) -> Result<Kind, Error> {
        let start = out.len();
        let kind = self.append(content, method, out)?;
        if content.len() > MAX_DEFLATED_LEN || matches!(method, Method::Plain) {
            return Ok(kind);
        }
        let deflate = self
            .deflate
            .get_or_insert_with(|| gzip::Encoder::new(DEFLATE_LEVEL, self.decoder.level));
        let deflated = deflate.encode_whole(content);
        if deflated.len() >= out.len() - start {
            return Ok(kind);
        }
        out.truncate(start);
        out.extend(&deflated);
        Ok(Kind::Deflate)
    }

    /// Appends the payload that `method` makes of `content`, or a plain one if that is shorter.
    fn append(&mut self, content: &[u8], method: Method, out: &mut Payload) -> Result<Kind, Error> {
        let (level, start) = (self.decoder.level, out.len());
        let plain = || plain::Plan::new(content, SHORTEST_IN_LANES, level);
        let kind = match plain::only_byte(content).map_or(method, |_| Method::Plain) {
            Method::Plain => return Ok(plain().encode(out)),
            Method::Best => {
                let best = self.best(content)?;
                out.extend(best.payload.bytes());
                return Ok(best.kind);
            }
            Method::Lz77(effort) => {
                self.lz77.encode(content, effort, level, out);
                Kind::Lz77
            }
            Method::BurrowsWheeler => {
                out.extend(bwt::encode(content, &mut *self.decoder.memory, level)?.bytes());
                Kind::BurrowsWheeler
            }
        };
        // Planning takes time, so it is spared where a glance shows that a plain block would lose.
        let len = out.len() - start;
        if len < plain::glance(content) / 8 * 7 {
            return Ok(kind);
        }
        let rival = plain();
        if len < rival.estimate() {
            return Ok(kind);
        }
        out.truncate(start);
        Ok(rival.encode(out))
    }

    fn code(&mut self, content: &[u8], method: Method) -> Result<Coded, Error> {
        let mut payload = Payload::default();
        Ok(Coded { kind: self.append(content, method, &mut payload)?, payload })
    }

    /// Sorting a large block suits most data. But in counters and sorted lists a line is most like
    /// its neighbours, which sorting scatters, and long repeats cost LZ77 less.
    fn best(&mut self, content: &[u8]) -> Result<Coded, Error> {
        let mut best = self.code(content, Method::BurrowsWheeler)?;
        let code_part = |part: &[u8]| {
            Ok(self
                .code(part, Method::BurrowsWheeler)?
                .or(self.code(part, Method::Lz77(THOROUGH))?))
        };
        if content.len() > parts::PART_LEN
            && let Some(parts) = parts::encode(content, best.payload.len(), code_part)?
        {
            best = parts;
        }
        let usual = self.code(content, Method::Lz77(USUAL))?;
        // More effort seldom gains a tenth, and takes as long as all the rest.
        if usual.payload.len() < best.payload.len() / 9 * 10 + 64 {
            best = best.or(self.code(content, Method::Lz77(THOROUGH))?);
        }
        Ok(best.or(usual))
    }

    /// Whether `frame` decodes to `content`.
    pub fn restores(&mut self, frame: &Frame, content: &[u8]) -> bool {
        let block = Block { header: frame.header, ..Block::default() };
        self.decoded.resize(block.content_len(), 0);
        self.decoder.decode(&block, frame.payload(), &mut self.decoded).is_ok()
            && self.decoded == content
    }
}
