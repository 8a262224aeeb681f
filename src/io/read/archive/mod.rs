//! Archives: tar, zip and ar, as their members in stored order.
//!
//! A [`zip`] lists its members at its end, and each can be read apart. In a [`tar`](mod@tar) or an
//! [`ar`] one follows another, and [`sequential`] deals with that. [`pack`] goes the other way, and
//! makes the bytes of a tar out of files.

mod ar;
#[cfg(any(test, feature = "fuzzing"))]
pub mod fuzz;
mod member;
mod pack;
mod sequential;
mod tar;
mod zip;

use std::io;

use anyhow::{Context, Result};
pub use member::{Kind, Member, Nesting};
pub use pack::Item;
pub(super) use pack::tar_of;

use super::signature::Container;
use super::stream::Stream;
use crate::render::escape;

/// Gives each member, and each error in its place.
///
/// A member that [`Member::holds_archive`] must be dropped before the next one can come.
pub struct Archive {
    name: Vec<u8>,
    nesting: Nesting,
    members: Box<dyn Iterator<Item = io::Result<Member>> + Send>,
}

pub(super) fn open(
    container: Container,
    stream: Stream,
    name: Vec<u8>,
    nesting: &Nesting,
) -> io::Result<Archive> {
    let nesting = nesting.deeper()?;
    let members: Box<dyn Iterator<Item = _> + Send> = match container {
        Container::Tar => Box::new(sequential::members(stream, tar::Tar::default())),
        Container::Ar => Box::new(sequential::members(stream, ar::Ar::default())),
        Container::Zip => Box::new(zip::members(stream)?),
    };
    Ok(Archive { name, nesting, members })
}

impl Iterator for Archive {
    type Item = Result<Member>;

    fn next(&mut self) -> Option<Self::Item> {
        let member = self.members.next()?.map(|member| member.within(&self.name, &self.nesting));
        Some(member.with_context(|| escape::visible(&self.name)))
    }
}
