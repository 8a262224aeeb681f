//! ar, the format of Debian's packages and of static libraries, with GNU's and BSD's long names.

use std::io;
use std::time::{Duration, SystemTime};

use super::member::Kind;
use super::sequential::{Header, Headers, Layout};
use crate::io::read::stream::Stream;
use crate::io::read::unpack::error::Error;

const SIGNATURE_LEN: u64 = 8;
const HEADER_LEN: u64 = 60;

#[derive(Default)]
pub struct Ar {
    /// GNU's table of the names that do not fit a header.
    long_names: Vec<u8>,
}

impl Headers for Ar {
    const NAME: &str = "ar";
    const ALIGNMENT: u64 = 2;

    fn next(&mut self, stream: &mut Stream) -> io::Result<Option<Header>> {
        let damaged = || Error::Damaged("ar", "a header is not valid");
        stream.skip_to(SIGNATURE_LEN)?;
        while !stream.peek(1)?.is_empty() {
            let fields = Self::read_part(stream, HEADER_LEN)?;
            let len = number(&fields[48..58], 10).filter(|_| fields.ends_with(b"`\n"));
            let end = stream.position() + len.ok_or_else(damaged)?;
            let path = match fields[..16].trim_ascii_end() {
                b"//" => {
                    self.long_names = Self::read_part(stream, end - stream.position())?;
                    Vec::new()
                }
                [b'#', b'1', b'/', len @ ..] => {
                    let len = number(len, 10).filter(|len| stream.position() + len <= end);
                    first_name(&Self::read_part(stream, len.ok_or_else(damaged)?)?)
                }
                name @ [b'/', b'0'..=b'9', ..] => {
                    let offset = number(&name[1..], 10).ok_or_else(damaged)?;
                    first_name(self.long_names.get(offset as usize..).ok_or_else(damaged)?)
                }
                name => first_name(name),
            };
            let is_table = matches!(path[..], [] | [b'/', ..]) || path.starts_with(b"__.SYMDEF");
            if !is_table {
                let seconds = number(&fields[16..28], 10).map(Duration::from_secs);
                return Ok(Some(Header {
                    path,
                    kind: Kind::File,
                    mode: number(&fields[40..48], 8).map(|mode| mode as u32),
                    modified: seconds.map(|seconds| SystemTime::UNIX_EPOCH + seconds),
                    stored_len: end - stream.position(),
                    layout: Layout::Plain,
                }));
            }
            if !stream.skip_to(end)? {
                return Err(Error::Truncated(Self::NAME).into());
            }
            stream.skip_to(end.next_multiple_of(Self::ALIGNMENT))?;
        }
        Ok(None)
    }
}

fn number(field: &[u8], radix: u32) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(field.trim_ascii()).ok()?, radix).ok()
}

fn first_name(names: &[u8]) -> Vec<u8> {
    let name = names.split(|&byte| byte == 0 || byte == b'\n').next().unwrap_or_default();
    name.strip_suffix(b"/").unwrap_or(name).to_vec()
}
