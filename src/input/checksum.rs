//! A checksum that is the same in every version of the program. It notices an edit, but not a
//! forgery.

/// FNV-1a, as 16 hexadecimal digits.
pub(crate) fn checksum(bytes: impl IntoIterator<Item = u8>) -> String {
    let step = |sum: u64, byte: u8| (sum ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!(
        "{:016x}",
        bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, step)
    )
}
