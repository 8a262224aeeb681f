//! The one way in. A command says what it wants of a name and its bytes, and gets it.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, bail, ensure};

use super::archive::{self, Archive, Member, Nesting};
use super::blocks::{Access, BLOCK_LEN, Blocks, Cut};
use super::decode;
use super::extent::Extent;
use super::input::Input;
use super::lines::LineReader;
use super::mapping::Mapping;
use super::signature::{Container, Format, Packing, signature_ahead, sniff};
use super::stream::{Limit, Stream};
use super::table::TableReader;
use super::unpack::{Unpacked, Unpacker, index};
use super::workbook::sheet_of;
use crate::formats::digest::Probe;
use crate::formats::table::{self, Items};
use crate::io::system::paths::{as_path, dash, result_name};
use crate::render::escape;
use crate::text::detect::{Decoding, HEAD_LEN};
use crate::text::encoding::{Encoding, Form};
use crate::text::volatile::Volatile;

/// A name, bytes, and how they are to be read. Every error and warning of reading them has the name.
pub struct Source {
    name: Vec<u8>,
    /// The name whose suffix describes the bytes: a member's own, and none once they are unpacked.
    file_name: Vec<u8>,
    stream: Stream,
    nesting: Nesting,
    decoding: Decoding,
    unpacking: Unpacking,
    limit: Limit,
    threads: usize,
    /// The file that the bytes are unpacked from, if that is stored and has only one layer.
    packed: Option<(Extent, Packing)>,
}

/// Whether compressed data stands for its content.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unpacking {
    Never,
    /// Text is wanted, which compressed data never is.
    Always,
    /// The user asked, and the content may be anything.
    OnRequest,
    Done,
}

/// What a source holds under all its compression.
#[allow(clippy::large_enum_variant, reason = "it is matched at once, and never stored")]
pub enum Content {
    File(Source),
    Archive(Archive),
}

impl Source {
    /// Opens `path`, or stdin for `-`. If it is compressed it will be unpacked, unless it is read raw.
    pub fn open(path: &Path, decoding: Decoding) -> Result<Self> {
        Ok(Self::of_input(&Input::open(path)?, decoding))
    }

    pub fn of_input(input: &Arc<Input>, decoding: Decoding) -> Self {
        let name = result_name(input.path().unwrap_or(dash())).to_vec();
        Self::new(name.clone(), name, Stream::of_input(input.clone()), decoding)
    }

    pub fn of_member(mut member: Member, decoding: Decoding) -> Result<Self> {
        let stream = member.open().with_context(|| escape::visible(&member.name))?;
        Ok(Self {
            nesting: member.nesting,
            ..Self::new(member.name, member.path, stream, decoding)
        })
    }

    /// The tar archive of `items`, made as it is read.
    pub fn of_tar(name: &[u8], items: Vec<archive::Item>, has_failed: Arc<AtomicBool>) -> Self {
        Self::new(name.to_vec(), Vec::new(), archive::tar_of(items, has_failed), Decoding::Raw)
    }

    #[cfg(any(test, feature = "fuzzing"))]
    pub fn of_bytes(bytes: &[u8]) -> Self {
        Self::new(b"bytes".to_vec(), Vec::new(), Stream::of_memory(bytes.to_vec()), Decoding::Raw)
    }

    fn new(name: Vec<u8>, file_name: Vec<u8>, stream: Stream, decoding: Decoding) -> Self {
        let unpacking =
            if decoding == Decoding::Raw { Unpacking::Never } else { Unpacking::Always };
        let (nesting, limit) = (Nesting::default(), Limit::NONE);
        Self {
            name,
            file_name,
            stream,
            nesting,
            decoding,
            unpacking,
            limit,
            threads: 1,
            packed: None,
        }
    }

    pub fn called(self, name: &[u8]) -> Self {
        Self { name: name.to_vec(), ..self }
    }

    /// For a file that is unpacked only at the user's request, and may then hold anything.
    pub fn unpacked_if(self, is_requested: bool) -> Self {
        Self {
            unpacking: if is_requested { Unpacking::OnRequest } else { Unpacking::Never },
            ..self
        }
    }

    /// Makes it an error to hold more than `limit` bytes, once unpacked.
    pub fn limited_to(self, limit: usize) -> Self {
        Self { limit: Limit { len: limit as u64, option: None }, ..self }
    }

    /// Like [`Source::limited_to`], where only an `option` sets the limit.
    pub fn limited_for(self, option: &'static str, limit: usize) -> Self {
        Self { limit: Limit { len: limit as u64, option: Some(option) }, ..self }
    }

    /// Lets it be unpacked on so many threads, where its format allows.
    pub fn on_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// The name for results.
    pub fn raw_name(&self) -> &[u8] {
        &self.name
    }

    /// The name for messages.
    pub fn name(&self) -> String {
        escape::visible(&self.name)
    }

    /// How many bytes it has, unless they come from a pipe or a decoder.
    pub fn len(&self) -> Option<u64> {
        self.stream.extent().map(|extent| extent.len())
    }

    pub fn is_live(&self) -> bool {
        self.stream.is_live()
    }

    /// Takes off every layer of compression, and then opens an archive if it `has_members`.
    pub fn content(mut self, has_members: bool) -> Result<Content> {
        self.unpacking = Unpacking::OnRequest;
        let mut is_unpacked = false;
        loop {
            let format = sniff(&mut self.stream, &self.file_name, has_members);
            if let Some(Format::Archive(container)) = format.filter(|_| has_members) {
                return self.into_archive(container).map(Content::Archive);
            }
            let Some(packing) = self.packing()? else { break };
            self.nesting = self.nesting.deeper().with_context(|| self.name())?;
            (self, is_unpacked) = (self.unpack(packing)?, true);
        }
        self.unpacking = if is_unpacked { Unpacking::Done } else { Unpacking::Never };
        Ok(Content::File(self))
    }

    fn into_archive(self, container: Container) -> Result<Archive> {
        let name = self.name();
        archive::open(container, self.stream, self.name, &self.nesting).context(name)
    }

    /// The whole text, with a warning if it is not UTF-8. Line endings stay as they are.
    pub fn text(self) -> Result<Vec<u8>> {
        let (name, decoding) = (self.name(), self.decoding);
        let text = self.document()?.into_text();
        decode::check_utf8(&text, &name, decoding);
        Ok(text)
    }

    /// The text, or `None` if it holds a NUL or is an archive.
    pub fn text_unless_binary(mut self) -> Result<Option<Vec<u8>>> {
        if self.format().is_some_and(|format| !matches!(format, Format::Packed(_))) {
            return Ok(None);
        }
        let (name, decoding) = (self.name(), self.decoding);
        let text = Some(self.document()?.into_text()).filter(|text| !text.contains(&0));
        Ok(text.inspect(|text| _ = decode::check_utf8(text, &name, decoding)))
    }

    /// The whole of it before decoding, for a command that must lead back to the stored bytes.
    pub fn document(self) -> Result<Document> {
        let (mut source, mut stored) = (self.ready()?, Vec::new());
        source.stream.append_to(&mut stored).with_context(|| source.name())?;
        let (form, was_packed) = (source.decoding.detect(&stored), source.is_unpacked());
        Ok(Document { stored, form, was_packed, name: source.name() })
    }

    /// The lines of a list, in batches as they arrive.
    pub fn lines(self) -> Result<LineReader> {
        let (name, source) = (self.name(), self.ready()?);
        Ok(LineReader::new(source.stream, name, source.decoding))
    }

    /// The rows of a table; or if `options` name no column, each of a list's `items` as a row.
    pub fn table(mut self, options: &table::Options, items: Items) -> Result<TableReader> {
        let format = (self.decoding != Decoding::Raw)
            .then(|| sniff(&mut self.stream, &self.file_name, false));
        if !matches!(format, Some(Some(Format::Archive(Container::Zip)))) {
            return TableReader::new(self.lines()?, options, items, false);
        }
        let name = self.name();
        let csv = sheet_of(self.stream, self.name, options)?;
        let lines = LineReader::new(Stream::of_memory(csv), name, Decoding::MarkOnly);
        let (separator, quote) = (Some(table::Separator::Byte(b',')), Some(table::Quote::Double));
        TableReader::new(
            lines,
            &table::Options { separator, quote, ..options.clone() },
            items,
            true,
        )
    }

    /// The lines of a list of patterns. It is often written today for the files of long ago, so
    /// their code page holds for it only if it is not UTF-8.
    pub fn pattern_lines(self) -> Result<LineReader> {
        let decoding @ Decoding::Named(_) = self.decoding else { return self.lines() };
        let Document { stored, name, .. } = self.document()?;
        let is_utf8 = !stored.contains(&0) && str::from_utf8(&stored).is_ok();
        let decoding = if is_utf8 { Decoding::Named(Encoding::UTF_8) } else { decoding };
        Ok(LineReader::new(Stream::of_memory(stored), name, decoding))
    }

    /// The text in blocks, which threads can work on apart.
    pub fn blocks(self, cut: Cut, access: Access) -> Result<Blocks> {
        let (name, source) = (self.name(), self.ready()?);
        let is_unpacked = source.is_unpacked();
        Ok(Blocks::new(source.stream, name, is_unpacked, source.decoding, cut, access))
    }

    /// Likewise in whole lines, but without those that an index shows to be of no use to `probe`.
    pub fn blocks_for(mut self, probe: &Probe, cut: Cut, access: Access) -> Result<Blocks> {
        let (Some((extent, packing)), name) = (self.packed.take(), self.name()) else {
            return self.blocks(cut, access);
        };
        let Some((steps, gaps)) =
            index::plan(&extent, packing, probe, self.threads).context(name.clone())?
        else {
            return self.blocks(cut, access);
        };
        let head = self.stream.look_ahead_while(|stream| stream.ahead().len() < HEAD_LEN);
        let form = self.decoding.detect(&head[..head.len().min(HEAD_LEN)]);
        if !form.is_verbatim() {
            return self.blocks(cut, access);
        }
        let unpacker = Unpacker::following(steps, extent, packing);
        let mut text = Stream::of_filter(Unpacked::new(unpacker, self.threads, self.limit));
        text.skip_to(form.mark_len as u64).context(name.clone())?;
        Ok(Blocks::with_gaps(text, gaps, name, form, cut))
    }

    /// Gives `emit` all the bytes as they are, in order.
    pub fn copy(mut self, mut emit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut room = vec![0; self.len().map_or(BLOCK_LEN, |len| BLOCK_LEN.min(len as usize))];
        loop {
            match self.stream.fill(&mut room).with_context(|| self.name())? {
                0 => return Ok(()),
                count => emit(&room[..count])?,
            }
        }
    }

    /// Its first `len` bytes as they are stored, or all if they are fewer.
    pub fn head(&mut self, len: usize) -> Vec<u8> {
        let Some(extent) = self.stream.extent() else {
            let head = self.stream.look_ahead_while(|stream| stream.ahead().len() < len);
            return head[..len.min(head.len())].to_vec();
        };
        let mut head = vec![0; extent.len().min(len as u64) as usize];
        let count = extent.fill_at(&mut head, 0);
        head.truncate(count.unwrap_or(0));
        head
    }

    /// What its first bytes announce, if it is not plain.
    pub fn format(&mut self) -> Option<Format> {
        sniff(&mut self.stream, &self.file_name, true)
    }

    /// All the bytes, mapped if they can be. Otherwise `admit` first sees `head_len` of them, since
    /// a stream of the wrong kind may have no end.
    pub fn contents(
        self,
        head_len: usize,
        admit: impl FnOnce(&[u8]) -> Result<()>,
    ) -> Result<Contents> {
        let (name, mut bytes) = (self.name(), Vec::new());
        let mut stream = self.ready()?.stream;
        if let Some(mapping) = stream.extent().and_then(|all| Mapping::new(all.whole_file()?)) {
            return Ok(Contents(Held::Mapped(mapping)));
        }
        let read = || {
            admit(stream.peek(head_len)?)?;
            anyhow::Ok(stream.append_to(&mut bytes)?)
        };
        read().context(name)?;
        Ok(Contents(Held::Read(bytes)))
    }

    /// The content of a file that has to be compressed.
    pub fn unpacker(self) -> Result<Unpacker> {
        let (name, mut source) = (self.name(), self.unpacked_if(true));
        let Some(packing) = source.packing()? else {
            let is_empty = source.stream.peek(1).context(name.clone())?.is_empty();
            let detail = if is_empty { ": it is empty" } else { "" };
            bail!("{name}: not a .huf file, nor gzip, zstd, xz, bzip2 or lz4{detail}")
        };
        Unpacker::new(source.stream, name.clone(), packing).context(name)
    }

    pub fn is_unpacked(&self) -> bool {
        self.unpacking == Unpacking::Done
    }

    /// The same, unpacked if that is wanted, and held to its limit.
    fn ready(mut self) -> Result<Self> {
        let is_wanted = matches!(self.unpacking, Unpacking::Always | Unpacking::OnRequest);
        let Some(packing) = (if is_wanted { self.packing()? } else { None }) else {
            let name = || escape::visible(&self.name);
            return Ok(Self {
                stream: self.stream.limited(self.limit).with_context(name)?,
                ..self
            });
        };
        let mut source = self.unpack(packing)?;
        if source.unpacking == Unpacking::Always {
            let is_plain = signature_ahead(&mut source.stream).is_none();
            ensure!(is_plain, "{}: is compressed twice over; unpack it once first", source.name());
        }
        Ok(Self { unpacking: Unpacking::Done, ..source })
    }

    /// The format of the bytes, if they are compressed.
    fn packing(&mut self) -> Result<Option<Packing>> {
        let format = sniff(&mut self.stream, &self.file_name, false);
        let announced = format.map_or(Ok(None), Format::packing).with_context(|| self.name())?;
        // The name counts only where it tells of damage to the signature.
        let named = Packing::of_name(as_path(&self.file_name)).map(|(packing, _)| packing);
        Ok(announced.or(named.filter(|&packing| {
            packing.is_cut_short_in(self.stream.ahead())
                || (packing, self.unpacking) == (Packing::Huf, Unpacking::OnRequest)
        })))
    }

    fn unpack(self, packing: Packing) -> Result<Self> {
        let (name, packed) = (self.name(), self.stream.extent().map(|extent| (extent, packing)));
        let unpacker = Unpacker::new(self.stream, name.clone(), packing).context(name)?;
        let stream = Stream::of_filter(Unpacked::new(unpacker, self.threads, self.limit));
        Ok(Self { stream, file_name: Vec::new(), packed, ..self })
    }
}

/// A whole file, unpacked but not yet decoded.
pub struct Document {
    pub stored: Vec<u8>,
    pub form: Form,
    pub was_packed: bool,
    name: String,
}

impl Document {
    /// The name of the format in which it is still compressed, if it is.
    pub fn still_packed_as(&self) -> Option<&'static str> {
        let format = Format::of(&self.stored, self.name.as_bytes());
        format.filter(|format| matches!(format, Format::Packed(_))).map(Format::name)
    }

    pub fn into_text(mut self) -> Vec<u8> {
        if let (Cow::Owned(text), replaced) = self.form.decode(&self.stored) {
            if replaced {
                decode::warn_of_replacements(&self.name, self.form);
            }
            return text;
        }
        self.stored.drain(..self.form.mark_len);
        self.stored
    }
}

/// All the bytes of a source, which may be those of the file itself.
pub struct Contents(Held);

enum Held {
    Mapped(Mapping),
    Read(Vec<u8>),
}

impl Contents {
    #[inline]
    pub fn bytes(&self) -> &Volatile {
        match &self.0 {
            Held::Mapped(mapping) => mapping.bytes(),
            Held::Read(bytes) => Volatile::new(bytes),
        }
    }

    /// Fails if the file has shrunk. Call this between finding results and printing them.
    pub fn verify(&self) -> Result<()> {
        match &self.0 {
            Held::Mapped(mapping) => mapping.verify().with_context(|| mapping.input.name()),
            Held::Read(_) => Ok(()),
        }
    }
}
