//! Random access. Each trailer says where its member starts, so a file is read from its end.

use super::error::DamageKind;
use super::member::{FOOTER_LEN, Footer};
use super::scanner::{fetch_all, open_member};
use super::{Error, Fetch, Member, Scanner};

/// A scanner at the end of a file of `file_len` bytes, which so knows the length of the content.
pub fn to_end<E: From<Error>>(fetch: &mut impl Fetch<E>, file_len: u64) -> Result<Scanner, E> {
    let mut content_len = 0u64;
    let mut end = file_len;
    while end > 0 {
        let (start, member) = member_before(fetch, end)?;
        content_len =
            content_len.checked_add(member.content_len()).ok_or(DamageKind::Trailer.at(end))?;
        end = start;
    }
    Ok(Scanner { member: None, stored_before: file_len, content_before: content_len })
}

/// A scanner at the last seek point at or before byte `position` of the content.
pub fn to<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    file_len: u64,
    position: u64,
) -> Result<Scanner, E> {
    let mut scanner = to_end(fetch, file_len)?;
    while scanner.content_before > position {
        let (start, member) = member_before(fetch, scanner.stored_before)?;
        let before = scanner.content_before.checked_sub(member.content_len());
        let content_before = before.ok_or(DamageKind::Trailer.at(start))?;
        let member = Some(member.rewound_to(position.saturating_sub(content_before)));
        scanner = Scanner { member, stored_before: start, content_before };
    }
    Ok(scanner)
}

/// The member that ends at `end`, and where it starts.
fn member_before<E: From<Error>>(fetch: &mut impl Fetch<E>, end: u64) -> Result<(u64, Member), E> {
    if let Ok(Some(found)) = follow_trailer(fetch, end) {
        return Ok(found);
    }
    // From the end, all faults look alike. From the start, each shows what and where it is.
    let mut scanner = Scanner::open(fetch)?;
    while scanner.next(fetch)?.is_some() {}
    Err(DamageKind::Trailer.at(end).into())
}

fn follow_trailer<E: From<Error>>(
    fetch: &mut impl Fetch<E>,
    end: u64,
) -> Result<Option<(u64, Member)>, E> {
    let mut footer = [0; FOOTER_LEN];
    fetch_all(fetch, &mut footer, end.saturating_sub(FOOTER_LEN as u64))?;
    let footer = Footer::parse(&footer);
    let Some(start) = end.checked_sub(footer.whole_len) else { return Ok(None) };
    let Some(member) = open_member(fetch, start)? else { return Ok(None) };
    let mut trailer = vec![0; member.trailer_len(footer.content_len)];
    let trailer_start = end.saturating_sub(trailer.len() as u64);
    fetch_all(fetch, &mut trailer, trailer_start)?;
    Ok(member.completed_by(&trailer).filter(|_| start < trailer_start).map(|whole| (start, whole)))
}
