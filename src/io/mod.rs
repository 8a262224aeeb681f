//! All reading and writing. Faults are handled here, once, for every command.
//!
//! ```text
//! operands → choose → source ──┬─ decode → whole text | blocks | lines | rows
//!                        ↑     ├─ unpack ──→ source
//!                        │     └─ members ─→ sources
//!                        └────────┘
//! ```
//!
//! **One way in.** A [`Source`] is a name and bytes. Unpacking one gives a source, and opening an
//! archive gives many, so a log in a zip in a `.tar.xz` needs no code of its own. A command says what
//! it wants of a source, and never sniffs, decodes or cuts input itself.
//!
//! **What that would cost, and does not.** If every source were only a reader, a plain file would be
//! copied through one thread, which takes longer than searching it. So bytes that can also be read at
//! any position say so, and threads then load their own blocks, or map them. Likewise a pipe says that
//! it is live, and gets its answers without waiting for a full block.
//!
//! **One way out.** An [`Output`] is a stream, or a file that appears whole or not at all. Work is
//! spread by [`threads::ordered`], which hands results on in the order of the input. That is why no
//! output depends on the number of threads. The price is that a slow block holds up those behind it.
//!
//! | Folder | Job |
//! |---|---|
//! | [`choose`] | Which files of a folder a command takes. |
//! | [`read`] | Sources, and what can be made of them. |
//! | [`write`](mod@write) | Stdout and files. |
//! | [`threads`] | All cores, with results in order. |
//! | [`system`] | Paths, descriptors and signals. |

pub mod choose;
pub mod messages;
mod progress;
pub mod queries;
mod read;
pub mod system;
pub mod threads;
mod write;

pub use progress::Progress;
pub use read::{
    Content, Contents, Input, Source, archive, blocks, check_utf8, lines, same_file,
    stray_bytes_warning, table, unpack,
};
pub use system::descriptor::threads_with_room_for_files;
pub use system::paths::{dash, display_name, followed, is_dash, names_a_descriptor, result_name};
pub use write::{Answers, Existing, Extraction, Output, Tally, has_stdout_failed, replace_source};

pub use crate::text::detect::Decoding;
