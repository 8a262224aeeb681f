//! PCRE2, behind safe functions.
//!
//! The `pcre2` crate is not used, since it cannot read invalid UTF-8 without also changing what `\w`
//! means, takes no pattern that is not UTF-8, and has no callouts.

use std::ffi::{CString, c_int, c_void};
use std::ptr::{self, NonNull};

use pcre2_sys::*;

use crate::algorithms::search::Span;
use crate::algorithms::search::matcher::{Group, GroupName, LimitError};
use crate::algorithms::search::query::Query;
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
    pub fn new(pattern: &[u8], query: &Query, preference: Preference) -> Result<Self, SyntaxError> {
        let options = [
            (PCRE2_DOLLAR_ENDONLY, true),
            (PCRE2_MULTILINE, query.spans_lines),
            (PCRE2_UTF | PCRE2_MATCH_INVALID_UTF, query.charset == Charset::Utf8),
            (PCRE2_CASELESS, query.ignore_case),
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

    /// The number of a group, if the pattern has it.
    pub fn number_of(&self, group: &GroupName) -> Option<usize> {
        match group {
            GroupName::Number(number) => {
                let mut count: u32 = 0;
                // SAFETY: the pattern is live, and this request writes a `uint32_t`.
                unsafe {
                    pcre2_pattern_info_8(
                        self.code.as_ptr(),
                        PCRE2_INFO_CAPTURECOUNT,
                        (&raw mut count).cast(),
                    )
                };
                (*number <= count as usize).then_some(*number)
            }
            GroupName::Name(name) => {
                let name = CString::new(name.as_str()).ok()?;
                // SAFETY: the pattern is live, and the name ends in a NUL.
                let number = unsafe {
                    pcre2_substring_number_from_name_8(self.code.as_ptr(), name.as_ptr().cast())
                };
                number.try_into().ok()
            }
        }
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
    /// The groups of the last match that was found, by number, as many as were asked for.
    pub groups: Vec<Group>,
}

// SAFETY: the three blocks belong to this value alone, and to no thread.
unsafe impl Send for Machine {}

impl Machine {
    /// One that notes the groups up to this number.
    pub fn new(last_group: usize) -> Self {
        // SAFETY: null contexts are the defaults. The results are checked before they are used.
        let (data, context) = unsafe {
            (
                pcre2_match_data_create_8(last_group as u32 + 1, ptr::null_mut()),
                pcre2_match_context_create_8(ptr::null_mut()),
            )
        };
        Self {
            data,
            context,
            stack: ptr::null_mut(),
            stacks_tried: 0,
            groups: vec![None; last_group + 1],
        }
    }

    #[inline]
    pub fn is_match(&mut self, program: &Program, line: &[u8]) -> Result<bool, LimitError> {
        Ok(self.run(program, line, 0, false)?.is_some())
    }

    /// The match that `program` prefers, of the leftmost ones that start at or after `from`.
    pub fn find(
        &mut self,
        program: &Program,
        line: &[u8],
        from: usize,
    ) -> Result<Option<Span>, LimitError> {
        self.groups[0] = None;
        let wants_longest = program.preference == Preference::Longest;
        if let Some(count) = self.run(program, line, from, wants_longest)? {
            // SAFETY: the match data has a pair of offsets for each of `groups`, and `count` of them are set.
            unsafe { note_groups(pcre2_get_ovector_pointer_8(self.data), count, &mut self.groups) };
        }
        Ok(self.groups[0].clone())
    }

    /// How many pairs of offsets a match has set.
    fn run(
        &mut self,
        program: &Program,
        line: &[u8],
        from: usize,
        wants_longest: bool,
    ) -> Result<Option<usize>, LimitError> {
        if self.data.is_null() || self.context.is_null() {
            return Err(limit_error(PCRE2_ERROR_NOMEMORY));
        }
        assert!(from <= line.len());
        let callout = wants_longest.then_some(keep_longest as Callout);
        let matcher = if program.is_machine_code { pcre2_jit_match_8 } else { pcre2_match_8 };
        // The machine code looks at the aligned bytes around its subject, so that must be real memory.
        let subject = if line.is_empty() { c"".as_ptr().cast() } else { line.as_ptr() };
        loop {
            // SAFETY: all blocks are live, `from` is within the line, and `groups` is what the callout
            // expects. Any bytes may be searched, as the pattern is for bytes or for invalid UTF-8.
            let status = unsafe {
                pcre2_set_callout_8(self.context, callout, (&raw mut self.groups).cast());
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
                // There are more groups than the match data has room for.
                0 => return Ok(Some(self.groups.len())),
                count => return Ok(Some(count as usize)),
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
    _version_and_number: [u32; 2],
    capture_top: u32,
    _capture_last: u32,
    offset_vector: *const usize,
    _mark_and_subject: [*const c_void; 2],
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
/// `block` must be PCRE2's, and `groups` a `Vec<Group>` that nothing else uses meanwhile.
unsafe extern "C" fn keep_longest(block: *const CalloutBlock, groups: *mut c_void) -> c_int {
    const GO_ON: c_int = 1;
    // SAFETY: as the caller promises.
    let (block, groups) = unsafe { (&*block, &mut *groups.cast::<Vec<Group>>()) };
    match &groups[0] {
        Some(longest) if block.start_match > longest.start => return PCRE2_ERROR_NOMATCH,
        Some(longest) if block.current_position <= longest.end => return GO_ON,
        // SAFETY: PCRE2 has set `capture_top` pairs, of which the first means nothing yet.
        _ => unsafe { note_groups(block.offset_vector, block.capture_top as usize, groups) },
    }
    groups[0] = Some(block.start_match..block.current_position);
    if block.current_position == block.subject_length { PCRE2_ERROR_NOMATCH } else { GO_ON }
}

/// # Safety
///
/// `offsets` must have `count` pairs, or as many as `groups` if those are fewer.
unsafe fn note_groups(offsets: *const usize, count: usize, groups: &mut [Group]) {
    for (number, group) in groups.iter_mut().enumerate() {
        // SAFETY: as the caller promises.
        let pair = (number < count).then(|| unsafe { *offsets.cast::<[usize; 2]>().add(number) });
        *group = pair.filter(|&[_, end]| end != usize::MAX).map(|[start, end]| start.min(end)..end);
    }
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
