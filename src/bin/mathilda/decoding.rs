//! Scripts as editors save them.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// Follows a byte-order mark, and knows UTF-16 without one by its zero bytes.
///
/// No legacy code page is guessed. Its bytes become U+FFFD, which is harmless in a comment and a
/// syntax error with a position anywhere else.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf32 = |read: fn([u8; 4]) -> u32| -> String {
        let unit = |chunk: &[u8]| {
            chunk
                .try_into()
                .ok()
                .and_then(|four| char::from_u32(read(four)))
                .unwrap_or(char::REPLACEMENT_CHARACTER)
        };
        bytes.chunks(4).map(unit).collect()
    };
    let zeros =
        |parity: usize| bytes.iter().take(512).skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let common = bytes.len().min(512) / 8;
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes).into(),
        _ if zeros(1) > common.max(zeros(0)) => UTF_16LE.decode(bytes).0,
        _ if zeros(0) > common => UTF_16BE.decode(bytes).0,
        _ => UTF_8.decode(bytes).0,
    }
}
