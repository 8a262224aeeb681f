//! Random access. Each trailer says where its member starts, so a file is read from its end.

use super::member::{FOOTER_LEN, Footer};
use super::scanner::{Place, fetch_all, open_member};
use super::{Error, Fetch, Member, Scanner};

/// A scanner at the end of a file of `file_len` bytes, which so knows the length of the content.
pub fn to_end<E: From<Error>>(fetch: &mut impl Fetch<E>, file_len: u64) -> Result<Scanner, E> {
    if let Some(end) = end_by_trailers(fetch, file_len) {
        return Ok(end);
    }
    // A compact member has no trailer. And from the end all faults look alike, but from the start
    // each shows what and where it is.
    let mut scanner = Scanner::open(fetch)?;
    while scanner.next(fetch)?.is_some() {}
    if scanner.stored_len() > file_len { Err(Error::Truncated.into()) } else { Ok(scanner) }
}

fn end_by_trailers<E: From<Error>>(fetch: &mut impl Fetch<E>, file_len: u64) -> Option<Scanner> {
    let (mut content_len, mut end) = (0u64, file_len);
    while end > 0 {
        let (start, member) = follow_trailer(fetch, end).ok()??;
        (content_len, end) = (content_len.checked_add(member.content_len())?, start);
    }
    Some(Scanner { place: Place::Between, stored_before: file_len, content_before: content_len })
}

/// A scanner at a seek point at or before byte `position` of the content.
pub fn to<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    file_len: u64,
    position: u64,
) -> Result<Scanner, E> {
    let mut by_trailers = || {
        let mut scanner = end_by_trailers(fetch, file_len)?;
        while scanner.content_before > position {
            let (start, member) = follow_trailer(fetch, scanner.stored_before).ok()??;
            let content_before = scanner.content_before.checked_sub(member.content_len())?;
            let place = Place::Inside(member.rewound_to(position.saturating_sub(content_before)));
            scanner = Scanner { place, stored_before: start, content_before };
        }
        Some(scanner)
    };
    by_trailers().map_or_else(|| to_end(fetch, file_len).and_then(|_| Scanner::open(fetch)), Ok)
}

/// The member that ends at `end`, and where it starts.
fn follow_trailer<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    end: u64,
) -> Result<Option<(u64, Member)>, E> {
    let mut footer = [0; FOOTER_LEN];
    fetch_all(fetch, &mut footer, end.saturating_sub(FOOTER_LEN as u64))?;
    let footer = Footer::parse(&footer);
    let Some(start) = end.checked_sub(footer.whole_len) else { return Ok(None) };
    let Some(Place::Inside(member)) = open_member(fetch, start)? else { return Ok(None) };
    let mut trailer = vec![0; member.trailer_len(footer.content_len)];
    let trailer_start = end.saturating_sub(trailer.len() as u64);
    fetch_all(fetch, &mut trailer, trailer_start)?;
    Ok(member.completed_by(&trailer).filter(|_| start < trailer_start).map(|whole| (start, whole)))
}
