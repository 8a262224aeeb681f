//! The user's locale and time zone. Only grep obeys the first: under its own name, strtool reads UTF-8 everywhere.

use std::ffi::CStr;

use crate::text::charset::Charset;

/// How the locale that the environment names makes characters of bytes. One that is not installed is
/// the C locale, as it is to any C program.
pub fn charset() -> Charset {
    // SAFETY: the locale is checked before it is used, and is in use only on this thread and while its
    // code set's name is read. The empty name asks for the environment's.
    let is_utf8 = unsafe {
        let locale = libc::newlocale(libc::LC_CTYPE_MASK, c"".as_ptr(), std::ptr::null_mut());
        !locale.is_null() && {
            let before = libc::uselocale(locale);
            let is_utf8 = CStr::from_ptr(libc::nl_langinfo(libc::CODESET)) == c"UTF-8";
            libc::uselocale(before);
            libc::freelocale(locale);
            is_utf8
        }
    };
    if is_utf8 { Charset::Utf8 } else { Charset::Bytes }
}

/// The seconds since 1970 of a time on the user's clock.
pub fn unix_time(year: u16, [month, day, hour, minute, second]: [u8; 5]) -> i64 {
    // SAFETY: a zeroed `tm` is valid, and the call touches nothing else of ours.
    unsafe {
        let mut time: libc::tm = std::mem::zeroed();
        (time.tm_year, time.tm_mon) = (i32::from(year) - 1900, i32::from(month) - 1);
        [time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec] =
            [day, hour, minute, second].map(i32::from);
        time.tm_isdst = -1;
        libc::mktime(&mut time)
    }
}
