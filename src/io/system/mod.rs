//! What the standard library leaves to the operating system.

pub mod descriptor;
pub mod locale;
pub mod paths;
pub mod signals;
pub mod standard;
pub mod temporary;
