//! The libraries that decode other tools' formats, behind one interface.

use std::io::{self, ErrorKind};
use std::ptr::NonNull;

use libdeflate_sys as libdeflate;
use zstd_safe::zstd_sys::{ZSTD_ErrorCode, ZSTD_getErrorCode};

use super::error::{Error, max_window_len};

/// The decoder of one member: what zstd calls a frame, and xz and bzip2 a stream.
pub trait Codec: Send {
    /// Decodes as much of `input` as `output` has room for.
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step>;

    /// Makes ready for another member, if this can do so for less than a new decoder costs.
    fn restart(&mut self) -> bool {
        false
    }
}

pub struct Step {
    pub read: usize,
    pub written: usize,
    /// The member is over, and its checksum matched.
    pub has_ended: bool,
}

impl Step {
    /// From a library's totals of bytes read and written.
    fn between(before: [u64; 2], after: [u64; 2], has_ended: bool) -> Self {
        let [read, written] = [0, 1].map(|side| (after[side] - before[side]) as usize);
        Self { read, written, has_ended }
    }
}

const CORRUPT: &str = "it is not validly coded, or fails its checksum";

pub fn gzip() -> io::Result<Box<dyn Codec>> {
    // To zlib, 16 more than the window's bits asks for gzip's header and trailer.
    Ok(Box::new(zlib_rs::Inflate::new(true, 15 + 16)))
}

/// Without a header or a trailer, as in a zip.
pub fn deflate() -> io::Result<Box<dyn Codec>> {
    Ok(Box::new(zlib_rs::Inflate::new(false, 15)))
}

impl Codec for zlib_rs::Inflate {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        let before = [self.total_in(), self.total_out()];
        let status = self.decompress(input, output, zlib_rs::InflateFlush::NoFlush);
        let cause = || self.error_message().unwrap_or(CORRUPT);
        let has_ended =
            status.map_err(|_| Error::Damaged("gzip", cause()))? == zlib_rs::Status::StreamEnd;
        Ok(Step::between(before, [self.total_in(), self.total_out()], has_ended))
    }
}

pub fn zstd() -> io::Result<Box<dyn Codec>> {
    let mut context = zstd_safe::DCtx::try_create().ok_or(ErrorKind::OutOfMemory)?;
    context
        .set_parameter(zstd_safe::DParameter::WindowLogMax(
            max_window_len().max(1).ilog2().clamp(10, 31),
        ))
        .map_err(zstd_error)?;
    Ok(Box::new(context))
}

impl Codec for zstd_safe::DCtx<'static> {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        let mut input = zstd_safe::InBuffer::around(input);
        let mut output = zstd_safe::OutBuffer::around(output);
        let wanted = self.decompress_stream(&mut output, &mut input).map_err(zstd_error)?;
        Ok(Step { read: input.pos(), written: output.pos(), has_ended: wanted == 0 })
    }

    fn restart(&mut self) -> bool {
        true
    }
}

fn zstd_error(code: usize) -> io::Error {
    // SAFETY: the function only looks at the number.
    match unsafe { ZSTD_getErrorCode(code) } {
        ZSTD_ErrorCode::ZSTD_error_frameParameter_windowTooLarge => Error::Window("zstd").into(),
        ZSTD_ErrorCode::ZSTD_error_dictionary_wrong => {
            Error::Needs("zstd", "the dictionary that it was made with").into()
        }
        ZSTD_ErrorCode::ZSTD_error_memory_allocation => ErrorKind::OutOfMemory.into(),
        _ => Error::Damaged("zstd", zstd_safe::get_error_name(code)).into(),
    }
}

/// liblzma counts its tables as well as the dictionary.
fn lzma_memory() -> u64 {
    max_window_len().saturating_add(1 << 20)
}

pub fn lzma() -> io::Result<Box<dyn Codec>> {
    Ok(Box::new(liblzma::stream::Stream::new_lzma_decoder(lzma_memory()).map_err(xz_error)?))
}

pub fn xz() -> io::Result<Box<dyn Codec>> {
    let flags = liblzma::stream::TELL_UNSUPPORTED_CHECK;
    Ok(Box::new(
        liblzma::stream::Stream::new_stream_decoder(lzma_memory(), flags).map_err(xz_error)?,
    ))
}

impl Codec for liblzma::stream::Stream {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        let before = [self.total_in(), self.total_out()];
        let status = self.process(input, output, liblzma::stream::Action::Run).map_err(xz_error)?;
        let has_ended = status == liblzma::stream::Status::StreamEnd;
        Ok(Step::between(before, [self.total_in(), self.total_out()], has_ended))
    }
}

fn xz_error(error: liblzma::stream::Error) -> io::Error {
    use liblzma::stream::Error as Lzma;
    match error {
        Lzma::MemLimit => Error::Window("xz").into(),
        Lzma::Mem => ErrorKind::OutOfMemory.into(),
        Lzma::Options | Lzma::UnsupportedCheck => {
            Error::Needs("xz", "a filter or checksum that is not known").into()
        }
        _ => Error::Damaged("xz", CORRUPT).into(),
    }
}

pub fn bzip2() -> io::Result<Box<dyn Codec>> {
    Ok(Box::new(bzip2::Decompress::new(false)))
}

impl Codec for bzip2::Decompress {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        let before = [self.total_in(), self.total_out()];
        match self.decompress(input, output).map_err(|_| Error::Damaged("bzip2", CORRUPT))? {
            bzip2::Status::MemNeeded => Err(ErrorKind::OutOfMemory.into()),
            status => {
                let has_ended = status == bzip2::Status::StreamEnd;
                Ok(Step::between(before, [self.total_in(), self.total_out()], has_ended))
            }
        }
    }
}

struct Lz4(lz4_sys::LZ4FDecompressionContext);

pub fn lz4() -> io::Result<Box<dyn Codec>> {
    let mut lz4 = Lz4(lz4_sys::LZ4FDecompressionContext(std::ptr::null_mut()));
    // SAFETY: the call only fills in the context.
    unsafe { lz4_sys::LZ4F_createDecompressionContext(&mut lz4.0, lz4_sys::LZ4F_VERSION) };
    if lz4.0.0.is_null() { Err(ErrorKind::OutOfMemory.into()) } else { Ok(Box::new(lz4)) }
}

impl Codec for Lz4 {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> io::Result<Step> {
        let (mut read, mut written) = (input.len(), output.len());
        let (from, to, defaults) = (input.as_ptr(), output.as_mut_ptr(), std::ptr::null());
        // SAFETY: the context is live, and each pointer comes with its slice's length.
        let (wanted, has_failed) = unsafe {
            let code =
                lz4_sys::LZ4F_decompress(self.0, to, &mut written, from, &mut read, defaults);
            (code, lz4_sys::LZ4F_isError(code) != 0)
        };
        if has_failed {
            return Err(Error::Damaged("lz4", CORRUPT).into());
        }
        Ok(Step { read, written, has_ended: wanted == 0 })
    }

    fn restart(&mut self) -> bool {
        true
    }
}

impl Drop for Lz4 {
    fn drop(&mut self) {
        // SAFETY: the context is live or null, and is not used again.
        unsafe { lz4_sys::LZ4F_freeDecompressionContext(self.0) };
    }
}

/// libdeflate, which is faster than zlib but takes only whole members. Its safe wrapper does not say
/// where a member ended, so bytes after one could be lost unnoticed.
pub struct Inflater(NonNull<libdeflate::libdeflate_decompressor>);

// SAFETY: a decompressor is plain memory, which belongs to no thread.
unsafe impl Send for Inflater {}

impl Inflater {
    /// Decodes bare deflate, and says whether that is sound and fills `content` exactly.
    pub fn inflate(&mut self, packed: &[u8], content: &mut [u8]) -> bool {
        // SAFETY: the decompressor is live, and each pointer comes with its slice's length.
        let outcome = unsafe {
            libdeflate::libdeflate_deflate_decompress(
                self.0.as_ptr(),
                packed.as_ptr().cast(),
                packed.len(),
                content.as_mut_ptr().cast(),
                content.len(),
                std::ptr::null_mut(),
            )
        };
        outcome == libdeflate::libdeflate_result_LIBDEFLATE_SUCCESS
    }

    pub fn new() -> io::Result<Self> {
        // SAFETY: the call has no arguments, and gives null if it fails.
        let decompressor = unsafe { libdeflate::libdeflate_alloc_decompressor() };
        Ok(Self(NonNull::new(decompressor).ok_or(ErrorKind::OutOfMemory)?))
    }

    /// Decodes `members`, whose content must fill `content` exactly.
    pub fn inflate_gzip(&mut self, mut members: &[u8], mut content: &mut [u8]) -> io::Result<()> {
        let damaged =
            Error::Damaged("gzip", "a BGZF block is not validly coded, or fails its checksum");
        while !members.is_empty() {
            let (mut read, mut written) = (0, 0);
            // SAFETY: the decompressor is live, and each pointer comes with its slice's length.
            let outcome = unsafe {
                libdeflate::libdeflate_gzip_decompress_ex(
                    self.0.as_ptr(),
                    members.as_ptr().cast(),
                    members.len(),
                    content.as_mut_ptr().cast(),
                    content.len(),
                    &mut read,
                    &mut written,
                )
            };
            if outcome != libdeflate::libdeflate_result_LIBDEFLATE_SUCCESS {
                return Err(damaged.into());
            }
            (members, content) = (&members[read..], &mut content[written..]);
        }
        if content.is_empty() { Ok(()) } else { Err(damaged.into()) }
    }
}

impl Drop for Inflater {
    fn drop(&mut self) {
        // SAFETY: the decompressor is live, and is not used again.
        unsafe { libdeflate::libdeflate_free_decompressor(self.0.as_ptr()) }
    }
}

/// Decodes whole frames straight into their place, with no window to copy them from.
#[derive(Default)]
pub struct ZstdFrames(Option<zstd_safe::DCtx<'static>>);

impl ZstdFrames {
    /// The content of `frames` must fill `content` exactly.
    pub fn decode(&mut self, frames: &[u8], content: &mut [u8]) -> io::Result<()> {
        let context =
            self.0.take().or_else(zstd_safe::DCtx::try_create).ok_or(ErrorKind::OutOfMemory)?;
        let len = self.0.insert(context).decompress(content, frames).map_err(zstd_error)?;
        if len == content.len() { Ok(()) } else { Err(Error::Damaged("zstd", CORRUPT).into()) }
    }
}

/// Decodes the xz file made of `parts`, which must fill `content` exactly.
pub fn decode_xz(parts: &[&[u8]], mut content: &mut [u8]) -> io::Result<()> {
    let (mut codec, mut has_ended) = (xz()?, false);
    for mut part in parts.iter().copied() {
        while !part.is_empty() {
            let step = codec.step(part, content)?;
            if step.read + step.written == 0 {
                return Err(Error::Damaged("xz", CORRUPT).into());
            }
            (part, content, has_ended) =
                (&part[step.read..], &mut content[step.written..], step.has_ended);
        }
    }
    if has_ended && content.is_empty() { Ok(()) } else { Err(Error::Damaged("xz", CORRUPT).into()) }
}
