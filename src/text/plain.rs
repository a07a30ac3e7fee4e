//! The short cut through large files: stretches that hold only small whole numbers
//! and ASCII separators, and so no fault of syntax, are read 64 bytes at a time.

use crate::arch;

/// The most digits that one 64-bit word holds, and that an id can have.
const DIGITS: usize = 8;

/// A block, and room to load a word from any of its bytes.
const WINDOW: usize = 64 + DIGITS;

/// The whole numbers at the start of a block, as a bit for each first and each last digit.
struct Numbers {
    firsts: u64,
    lasts: u64,
    /// Whether the plain stretch may go on in the next block.
    more: bool,
}

impl Numbers {
    fn at_start(window: &[u8; WINDOW]) -> Numbers {
        let block = window.first_chunk().unwrap_or(&[0; 64]);
        let (digits, separators) = arch::digits_and_separators(block);
        let two = digits & digits >> 1;
        let four = two & two >> 2;
        let nine = four & four >> 4 & digits >> DIGITS;
        let end = (!(digits | separators) | nine).trailing_zeros() as usize;
        let plain = digits & !u64::MAX.unbounded_shl(end as u32);
        let mut lasts = plain & !(plain >> 1);
        // The number that touches the end may go on.
        if matches!(window.get(end), Some(b'.' | b'0'..=b'9')) {
            lasts &= !(1u64.unbounded_shl(end.wrapping_sub(1) as u32));
        }
        Numbers {
            firsts: plain & !(plain << 1),
            lasts,
            more: end == 64 && lasts != 0,
        }
    }
}

/// Calls `read` with the first bytes of `text`, followed by zeros if there are too few.
fn with_window<T>(text: &[u8], read: impl FnOnce(&[u8; WINDOW]) -> T) -> T {
    let mut padded;
    read(match text.first_chunk() {
        Some(window) => window,
        None => {
            padded = [0; WINDOW];
            padded
                .iter_mut()
                .zip(text)
                .for_each(|(to, &byte)| *to = byte);
            &padded
        }
    })
}

/// How many plain numbers `text` begins with, and the bytes up to the last one's end.
// Outlined for the stack budget: its window would stay on the stack while the lexer runs.
#[inline(never)]
pub(super) fn count(text: &[u8]) -> (usize, usize) {
    let (mut count, mut len) = (0, 0);
    loop {
        let numbers = with_window(text.get(len..).unwrap_or_default(), Numbers::at_start);
        count += numbers.lasts.count_ones() as usize;
        len += 64 - numbers.lasts.leading_zeros() as usize;
        if !numbers.more {
            return (count, len);
        }
    }
}

/// Writes the plain numbers that `text` begins with, while `values` has room. Returns how
/// many there were, and the bytes up to the last one's end.
pub(super) fn read(text: &[u8], values: &mut [u32]) -> (usize, usize) {
    let (mut count, mut len) = (0, 0);
    while with_window(text.get(len..).unwrap_or_default(), |window| {
        let (mut numbers, start) = (Numbers::at_start(window), len);
        while numbers.lasts != 0 {
            let Some(slot) = values.get_mut(count) else {
                return false;
            };
            let first = numbers.firsts.trailing_zeros() as usize % 64;
            let end = numbers.lasts.trailing_zeros() as usize + 1;
            let word = window.get(first..).and_then(<[u8]>::first_chunk);
            *slot = value(word.copied().unwrap_or_default(), end - first);
            (count, len) = (count + 1, start + end);
            numbers.firsts &= numbers.firsts - 1;
            numbers.lasts &= numbers.lasts - 1;
        }
        numbers.more
    }) {}
    (count, len)
}

/// The bytes up to the end of the first `count` numbers, which are plain.
#[cold]
pub(super) fn len_of(text: &[u8], count: usize) -> usize {
    let is_digit = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    let (mut len, mut left) = (0, count);
    while left > 0 && len < text.len() {
        left -= usize::from(is_digit(len) && !is_digit(len + 1));
        len += 1;
    }
    len
}

/// The number in the first `digits` bytes. Neighbours merge into pairs, fours, then all eight.
fn value(bytes: [u8; DIGITS], digits: usize) -> u32 {
    let ones = u64::from_le_bytes(bytes).wrapping_shl(8 * (DIGITS - digits) as u32);
    let pairs = (ones & 0x0F0F_0F0F_0F0F_0F0F).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00FF_00FF_00FF_00FF).wrapping_mul(100 << 16 | 1) >> 16;
    ((fours & 0x0000_FFFF_0000_FFFF).wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}
