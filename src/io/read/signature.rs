//! Compressed formats and archives, as their first bytes and their files' names tell them.

use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::stream::Stream;
use crate::formats::huf;
use crate::text::detect::{Decoding, HEAD_LEN};
use crate::text::volatile::Volatile;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Huf,
    Gzip,
    Zstd,
    Xz,
    Lzma,
    Bzip2,
    Lz4,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Tar,
    Zip,
    Ar,
}

/// What a file is, if it is not plain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Packed(Packing),
    Archive(Container),
    /// Known, but not read.
    Foreign {
        name: &'static str,
        tool: &'static str,
    },
}

use Format::{Archive, Packed};

/// Each of a file's first bytes lies between those of `least` and `most`.
struct Signature {
    least: &'static [u8],
    most: &'static [u8],
    format: Format,
}

const fn between(least: &'static [u8], most: &'static [u8], format: Format) -> Signature {
    Signature { least, most, format }
}

const fn exactly(bytes: &'static [u8], format: Format) -> Signature {
    between(bytes, bytes, format)
}

const fn foreign(name: &'static str, tool: &'static str) -> Format {
    Format::Foreign { name, tool }
}

const SIGNATURES: [Signature; 17] = [
    exactly(&huf::MAGIC, Packed(Packing::Huf)),
    exactly(b"\x1F\x8B", Packed(Packing::Gzip)),
    exactly(b"\x28\xB5\x2F\xFD", Packed(Packing::Zstd)),
    // A skippable frame, as pzstd writes first.
    between(b"\x50\x2A\x4D\x18", b"\x5F\x2A\x4D\x18", Packed(Packing::Zstd)),
    exactly(b"\xFD7zXZ", Packed(Packing::Xz)),
    // Text could start with "BZh9", so the mark of a block, or of the end, counts too.
    between(b"BZh11AY&SY", b"BZh91AY&SY", Packed(Packing::Bzip2)),
    between(b"BZh1\x17rE8P\x90", b"BZh9\x17rE8P\x90", Packed(Packing::Bzip2)),
    exactly(b"\x04\x22\x4D\x18", Packed(Packing::Lz4)),
    exactly(b"PK\x03\x04", Archive(Container::Zip)),
    exactly(b"PK\x05\x06", Archive(Container::Zip)),
    exactly(b"PK\x07\x08", Archive(Container::Zip)),
    exactly(b"!<arch>\n", Archive(Container::Ar)),
    exactly(b"7z\xBC\xAF", foreign("7z", "7z x")),
    exactly(b"\x02\x21\x4C\x18", foreign("legacy lz4", "lz4 -d")),
    exactly(b"LZIP\x01", foreign("lzip", "lzip -d")),
    // Its block size follows, which is no text.
    between(b"BZ3v1\0\0\0\0", b"BZ3v1\xFF\xFF\xFF\x1F", foreign("bzip3", "bzip3 -d")),
    between(b"\x1F\x9D\x89", b"\x1F\x9D\x90", foreign("Unix compress", "uncompress")),
];

pub const TAR_BLOCK_LEN: usize = 512;

/// How long a live pipe that has sent a line is given to show that it is a tar.
const TAR_PATIENCE: Duration = Duration::from_millis(20);

/// This much of a signature is no accident, though the file ends there.
const TELLING_LEN: usize = 4;

impl Signature {
    /// Whether `head` has this signature, as far as it goes.
    fn fits(&self, head: &[u8]) -> bool {
        let bounds = self.least.iter().zip(self.most);
        head.iter().zip(bounds).all(|(byte, (least, most))| (least..=most).contains(&byte))
    }
}

impl Format {
    /// That of the file `name` which starts with `head`: a block of tar, or else all of it.
    pub fn of(head: &[u8], name: &[u8]) -> Option<Self> {
        if head.first_chunk().is_some_and(is_tar_header) {
            return Some(Archive(Container::Tar));
        }
        Self::signed(head).or_else(|| Self::named(head, name))
    }

    /// Likewise, for a block that may be mapped.
    pub fn of_start(block: &Volatile, name: &[u8]) -> Option<Self> {
        let mut head = [0; TAR_BLOCK_LEN];
        let len = block.copy_from(0, &mut head);
        Self::of(&head[..len], name)
    }

    fn signed(head: &[u8]) -> Option<Self> {
        let is_told = |signature: &&Signature| head.len() >= signature.least.len().min(TELLING_LEN);
        SIGNATURES.iter().filter(is_told).find(|signature| signature.fits(head)).map(|it| it.format)
    }

    /// Two formats have no signature. `README.br` is Breton, so their suffixes count only for non-text.
    fn named(head: &[u8], name: &[u8]) -> Option<Self> {
        let format = match name.rsplit(|&byte| byte == b'.').next()? {
            b"lzma" | b"tlz" => Packed(Packing::Lzma),
            b"br" => foreign("brotli", "brotli -d"),
            _ => return None,
        };
        let head = &head[..head.len().min(HEAD_LEN)];
        let has_control =
            head.iter().any(|&byte| matches!(byte, 0..=8 | 0x0E..=0x1A | 0x1C..=0x1F));
        (has_control && Decoding::Detect.detect(head).is_verbatim()).then_some(format)
    }

    pub fn name(self) -> &'static str {
        match self {
            Packed(packing) => packing.name(),
            Archive(Container::Tar) => "tar",
            Archive(Container::Zip) => "zip",
            Archive(Container::Ar) => "ar",
            Self::Foreign { name, .. } => name,
        }
    }

    /// How to unpack it into one text. A tar or an ar is one as it is.
    pub(super) fn packing(self) -> io::Result<Option<Packing>> {
        Err(io::Error::other(match self {
            Packed(packing) => return Ok(Some(packing)),
            Archive(Container::Tar | Container::Ar) => return Ok(None),
            Archive(Container::Zip) => {
                "is zip data; search it with --archives, or unpack it with decompress -x".to_owned()
            }
            Self::Foreign { name, tool } => {
                format!("is {name} data, which is not read; unpack it with {tool}")
            }
        }))
    }
}

/// The oldest tars have only a checksum to show for it, and a damaged one only its magic.
fn is_tar_header(block: &[u8; TAR_BLOCK_LEN]) -> bool {
    has_tar_checksum(block) || matches!(&block[257..265], b"ustar\x0000" | b"ustar  \0")
}

pub fn has_tar_checksum(block: &[u8; TAR_BLOCK_LEN]) -> bool {
    let field = 148..156;
    // Some old programs summed the bytes as signed.
    let sum = |value: fn(u8) -> i64| -> i64 {
        let blanked = |(at, &byte)| if field.contains(&at) { 32 } else { value(byte) };
        block.iter().enumerate().map(blanked).sum()
    };
    block[field.clone()].iter().all(|byte| matches!(byte, 0 | b' ' | b'0'..=b'7'))
        && block.contains(&0)
        && tar::Header::from_byte_slice(block).cksum().is_ok_and(|stated| {
            i64::from(stated) == sum(i64::from) || i64::from(stated) == sum(|it| (it as i8).into())
        })
}

/// The signature of the bytes ahead. A live pipe is waited for only while they may yet be one.
pub fn signature_ahead(stream: &mut Stream) -> Option<Format> {
    Format::signed(stream.look_ahead_while(|stream| {
        let head = stream.ahead();
        SIGNATURES
            .iter()
            .any(|signature| head.len() < signature.least.len() && signature.fits(head))
    }))
}

/// The format of the file `name`, whose bytes lie ahead. A tar takes longer to show, so a live pipe
/// is only waited for if one is `expected`.
pub fn sniff(stream: &mut Stream, name: &[u8], is_tar_expected: bool) -> Option<Format> {
    signature_ahead(stream);
    let head = stream.look_ahead_while(|stream| {
        is_tar_expected
            && stream.ahead().len() < TAR_BLOCK_LEN
            && (!stream.ahead().contains(&b'\n') || stream.can_read_ahead_within(TAR_PATIENCE))
    });
    Format::of(head, name)
}

/// Each suffix, and the one that takes its place once the file is unpacked.
const SUFFIXES: [(&str, &str, Packing); 14] = [
    ("huf", "", Packing::Huf),
    ("gz", "", Packing::Gzip),
    ("bgz", "", Packing::Gzip),
    ("tgz", "tar", Packing::Gzip),
    ("zst", "", Packing::Zstd),
    ("tzst", "tar", Packing::Zstd),
    ("xz", "", Packing::Xz),
    ("txz", "tar", Packing::Xz),
    ("lzma", "", Packing::Lzma),
    ("tlz", "tar", Packing::Lzma),
    ("lz4", "", Packing::Lz4),
    ("bz2", "", Packing::Bzip2),
    ("tbz", "tar", Packing::Bzip2),
    ("tbz2", "tar", Packing::Bzip2),
];

impl Packing {
    pub fn name(self) -> &'static str {
        match self {
            Self::Huf => ".huf",
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Bzip2 => "bzip2",
            Self::Lz4 => "lz4",
        }
    }

    /// The format that the suffix of `path` names, and the path without it.
    pub fn of_name(path: &Path) -> Option<(Self, PathBuf)> {
        let suffix = path.extension()?;
        let &(_, plain, packing) = SUFFIXES.iter().find(|&&(name, _, packing)| {
            suffix == name || packing != Self::Huf && suffix.eq_ignore_ascii_case(name)
        })?;
        let has_stem = !matches!(path.file_stem()?.as_bytes(), b"." | b"..");
        has_stem.then(|| (packing, path.with_extension(plain)))
    }

    /// Whether `head`, the whole of a file, is this format's signature cut short.
    pub(in crate::io) fn is_cut_short_in(self, head: &[u8]) -> bool {
        let mut own = SIGNATURES.iter().filter(|signature| signature.format == Packed(self));
        !head.is_empty() && own.any(|signature| signature.fits(head))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_starts_like_a_signature_is_plain() {
        for text in [
            &b"BZh9 is a signature\n"[..],
            b"BZh",
            b"PK\n",
            b"LZIP\n",
            b"BZ3v1 is text",
            b"(",
            b"7z x\n",
            b"",
        ] {
            assert_eq!(Format::of(text, b"README.br"), None, "{text:?}");
        }
        assert_eq!(Format::signed(b"BZh51A"), Some(Packed(Packing::Bzip2)));
    }

    #[test]
    fn a_suffix_is_dropped_or_becomes_tar() {
        let plain = |name: &str| Packing::of_name(Path::new(name)).map(|(_, path)| path);
        assert_eq!(plain("a.tar.GZ"), Some("a.tar".into()));
        assert_eq!(plain("d/a.tbz2"), Some("d/a.tar".into()));
        assert_eq!([plain(".gz"), plain("..gz"), plain("a.txt")], [None, None, None]);
    }
}
