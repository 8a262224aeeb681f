//! When a file counts as binary, and its lines are not printed.

/// As in grep, a NUL this early makes all of a file binary, and a later one its line and the rest.
pub const HEAD_LEN: usize = 96 * 1024;
