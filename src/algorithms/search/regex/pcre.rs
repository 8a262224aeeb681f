//! PCRE2, behind safe functions.
//!
//! The `pcre2` crate is not used, since it cannot read invalid UTF-8 without also changing what `\w`
//! means, takes no pattern that is not UTF-8, and has no callouts.

use std::ffi::{c_int, c_void};
use std::ptr::{self, NonNull};

use pcre2_sys::*;

use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::LimitError;
use crate::text::charset::Charset;

/// The stack of compiled patterns starts at 32 KiB. When it runs out, it is given these sizes in turn.
const STACK_LENS: [usize; 4] = [1 << 20, 16 << 20, 128 << 20, 1 << 30];

/// Why a pattern does not compile, and the offset in it at which that was noticed.
#[derive(Debug)]
pub struct SyntaxError {
    pub cause: String,
    pub offset: usize,
}

/// Which of the matches at the leftmost position is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preference {
    /// The first that backtracking finds, as in Perl.
    First,
    /// The longest, as in POSIX. The pattern must end in the callout `(?C)`, which sees every match.
    Longest,
}

pub struct Program {
    code: NonNull<pcre2_code_8>,
    is_machine_code: bool,
    preference: Preference,
}

// SAFETY: PCRE2 only reads a compiled pattern, and documents that threads may share one.
unsafe impl Send for Program {}
// SAFETY: as above.
unsafe impl Sync for Program {}

impl Program {
    pub fn new(
        pattern: &[u8],
        charset: Charset,
        ignore_case: bool,
        preference: Preference,
    ) -> Result<Self, SyntaxError> {
        let options = [
            (PCRE2_DOLLAR_ENDONLY, true),
            (PCRE2_UTF | PCRE2_MATCH_INVALID_UTF, charset == Charset::Utf8),
            (PCRE2_CASELESS, ignore_case),
        ];
        let options = options.iter().filter(|(_, is_on)| *is_on).map(|(bits, _)| bits).sum();
        let (mut error, mut offset) = (0, 0);
        // SAFETY: the pointer and length are those of `pattern`, and a null context is the default.
        let code = unsafe {
            let (start, len) = (pattern.as_ptr(), pattern.len());
            pcre2_compile_8(start, len, options, &mut error, &mut offset, ptr::null_mut())
        };
        let code =
            NonNull::new(code).ok_or_else(|| SyntaxError { cause: message(error), offset })?;
        let mut machine_code_len: usize = 0;
        // SAFETY: `code` is a compiled pattern that no one else has, and this request writes a `size_t`.
        unsafe {
            pcre2_jit_compile_8(code.as_ptr(), PCRE2_JIT_COMPLETE);
            pcre2_pattern_info_8(
                code.as_ptr(),
                PCRE2_INFO_JITSIZE,
                (&raw mut machine_code_len).cast(),
            );
        }
        Ok(Self { code, is_machine_code: machine_code_len > 0, preference })
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        // SAFETY: the pattern is ours, and is not used again.
        unsafe { pcre2_code_free_8(self.code.as_ptr()) }
    }
}

/// What one thread needs to run programs.
pub struct Machine {
    data: *mut pcre2_match_data_8,
    context: *mut pcre2_match_context_8,
    stack: *mut pcre2_jit_stack_8,
    /// How many of the [`STACK_LENS`] have been tried.
    stacks_tried: usize,
}

// SAFETY: the three blocks belong to this value alone, and to no thread.
unsafe impl Send for Machine {}

impl Machine {
    pub fn new() -> Self {
        // SAFETY: null contexts are the defaults. The results are checked before they are used.
        let (data, context) = unsafe {
            (
                pcre2_match_data_create_8(1, ptr::null_mut()),
                pcre2_match_context_create_8(ptr::null_mut()),
            )
        };
        Self { data, context, stack: ptr::null_mut(), stacks_tried: 0 }
    }

    #[inline]
    pub fn is_match(&mut self, program: &Program, line: &[u8]) -> Result<bool, LimitError> {
        Ok(self.run(program, line, 0, None)?.is_some())
    }

    /// The match that `program` prefers, of the leftmost ones that start at or after `from`.
    pub fn find(
        &mut self,
        program: &Program,
        line: &[u8],
        from: usize,
    ) -> Result<Option<Span>, LimitError> {
        if program.preference == Preference::First {
            return self.run(program, line, from, None);
        }
        let mut longest = None;
        self.run(program, line, from, Some(&mut longest))?;
        Ok(longest)
    }

    fn run(
        &mut self,
        program: &Program,
        line: &[u8],
        from: usize,
        longest: Option<&mut Option<Span>>,
    ) -> Result<Option<Span>, LimitError> {
        if self.data.is_null() || self.context.is_null() {
            return Err(limit_error(PCRE2_ERROR_NOMEMORY));
        }
        assert!(from <= line.len());
        let callout = longest.is_some().then_some(keep_longest as Callout);
        let longest = longest.map_or(ptr::null_mut(), |longest| ptr::from_mut(longest).cast());
        let matcher = if program.is_machine_code { pcre2_jit_match_8 } else { pcre2_match_8 };
        // The machine code looks at the aligned bytes around its subject, so that must be real memory.
        let subject = if line.is_empty() { c"".as_ptr().cast() } else { line.as_ptr() };
        loop {
            // SAFETY: all blocks are live, `from` is within the line, and `longest` is what the callout
            // expects. Any bytes may be searched, as the pattern is for bytes or for invalid UTF-8.
            let status = unsafe {
                pcre2_set_callout_8(self.context, callout, longest);
                matcher(
                    program.code.as_ptr(),
                    subject,
                    line.len(),
                    from,
                    0,
                    self.data,
                    self.context,
                )
            };
            match status {
                PCRE2_ERROR_NOMATCH => return Ok(None),
                PCRE2_ERROR_JIT_STACKLIMIT if self.grow_stack() => {}
                ..0 => return Err(limit_error(status)),
                _ => {
                    // SAFETY: the match data has one pair of offsets, which a match has set.
                    let [start, end] =
                        unsafe { *pcre2_get_ovector_pointer_8(self.data).cast::<[usize; 2]>() };
                    return Ok(Some(start.min(end)..end));
                }
            }
        }
    }

    fn grow_stack(&mut self) -> bool {
        let Some(&len) = STACK_LENS.get(self.stacks_tried) else { return false };
        self.stacks_tried += 1;
        // SAFETY: no match is running, and the context is told of the new stack before the next one.
        // A null stack may be freed, and when assigned means the default.
        unsafe {
            pcre2_jit_stack_free_8(self.stack);
            self.stack = pcre2_jit_stack_create_8(STACK_LENS[0], len, ptr::null_mut());
            pcre2_jit_stack_assign_8(self.context, None, self.stack.cast());
        }
        !self.stack.is_null()
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // SAFETY: each block is ours or null, and is not used again.
        unsafe {
            pcre2_match_data_free_8(self.data);
            pcre2_match_context_free_8(self.context);
            pcre2_jit_stack_free_8(self.stack);
        }
    }
}

/// The start of `pcre2_callout_block`. `pcre2-sys` binds nothing of callouts.
#[repr(C)]
struct CalloutBlock {
    _version_and_numbers: [u32; 4],
    _offsets_mark_and_subject: [*const c_void; 3],
    subject_length: usize,
    start_match: usize,
    current_position: usize,
}

type Callout = unsafe extern "C" fn(*const CalloutBlock, *mut c_void) -> c_int;

unsafe extern "C" {
    fn pcre2_set_callout_8(
        context: *mut pcre2_match_context_8,
        callout: Option<Callout>,
        data: *mut c_void,
    ) -> c_int;
}

/// Notes a match and then rejects it, so that backtracking goes on to every other at its position.
///
/// # Safety
///
/// `block` must be PCRE2's, and `longest` an `Option<Span>` that nothing else uses meanwhile.
unsafe extern "C" fn keep_longest(block: *const CalloutBlock, longest: *mut c_void) -> c_int {
    const GO_ON: c_int = 1;
    // SAFETY: as the caller promises.
    let (block, longest) = unsafe { (&*block, &mut *longest.cast::<Option<Span>>()) };
    let longest = longest.get_or_insert(block.start_match..block.start_match);
    if block.start_match > longest.start {
        return PCRE2_ERROR_NOMATCH;
    }
    longest.end = longest.end.max(block.current_position);
    if longest.end == block.subject_length { PCRE2_ERROR_NOMATCH } else { GO_ON }
}

fn limit_error(status: c_int) -> LimitError {
    let cause = match status {
        PCRE2_ERROR_MATCHLIMIT => "exceeded PCRE's backtracking limit".to_owned(),
        PCRE2_ERROR_JIT_STACKLIMIT => "exhausted PCRE JIT stack".to_owned(),
        _ => format!("PCRE gave up: {}", message(status)),
    };
    LimitError { cause, line_start: 0 }
}

fn message(error: c_int) -> String {
    let mut text = [0; 256];
    // SAFETY: the pointer and length are those of `text`.
    let len = unsafe { pcre2_get_error_message_8(error, text.as_mut_ptr(), text.len()) };
    String::from_utf8_lossy(&text[..len.try_into().unwrap_or(0)]).into_owned()
}
