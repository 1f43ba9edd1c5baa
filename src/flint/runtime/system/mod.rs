//! All that differs between operating systems and processors. Each system's file has the same functions.

mod floating_point;
#[cfg_attr(target_vendor = "apple", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(any(target_vendor = "apple", windows)), path = "linux.rs")]
mod this;

pub(crate) use floating_point::HostModes;
pub(crate) use this::stack_bounds;
pub(super) use this::{block_size, stay_loaded, trim_heap};
