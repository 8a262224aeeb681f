//! The coders of `.huf` blocks, given this machine's vector level and memory.

use memmap2::MmapMut;

use crate::algorithms::simd::SimdLevel;
use crate::formats::huf::{Decoder, Encoder, Memory};

pub fn huf_encoder() -> Encoder {
    Encoder::new(huf_decoder())
}

pub fn huf_decoder() -> Decoder {
    Decoder::new(SimdLevel::current(), Box::new(HugePages(None)))
}

/// For work that jumps about in memory. Huge pages save most of its address look-ups.
struct HugePages(Option<MmapMut>);

impl Memory for HugePages {
    fn lend(&mut self, len: usize) -> Option<&mut [u32]> {
        let byte_len = size_of::<u32>() * len;
        let memory = match self.0.take().filter(|memory| memory.len() >= byte_len) {
            Some(memory) => memory,
            None => {
                let memory = MmapMut::map_anon(byte_len).ok()?;
                #[cfg(target_os = "linux")]
                let _ = memory.advise(memmap2::Advice::HugePage);
                memory
            }
        };
        Some(bytemuck::cast_slice_mut(&mut self.0.insert(memory)[..byte_len]))
    }
}
