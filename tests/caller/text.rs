//! Any bytes as a file in the text format, against a plain reader.

use std::ptr::null_mut;

use twosided::ErrorKind::{TextUnexpectedQuotas, TextUnexpectedSeats};
use twosided::capi::*;

use super::choices::Choices;
use super::loads::lottery_order;
use super::queries::place;
use super::{Caller, DIRT, PROPOSERS, RECEIVERS};
use crate::reference::Profile;

/// It orders the two sides differently even when each has three agents.
const SEED: u64 = 3;

/// The market, or the status, line and column of the fault.
pub type Reading = Result<Profile, (twosided_status, u32, u32)>;

/// Reads `text` with each choice of flags, and returns what came of each.
pub fn check_text(text: &[u8]) -> [Reading; 4] {
    let (seats, lottery) = (TWOSIDED_WITH_SEATS, TWOSIDED_WITH_LOTTERY);
    check_quotas(text);
    [0, seats, lottery, seats | lottery].map(|flags| {
        let reading = read_both_ways(text, flags);
        if flags & lottery != 0 {
            check_ties(text, flags, &reading);
        }
        let Ok(text) = str::from_utf8(text) else {
            return reading;
        };
        if let Some(lines) = plain_lines(text).filter(|_| !colons_refuse(text, &reading)) {
            assert_eq!(
                reading.clone().ok(),
                read_plainly(&lines, flags),
                "{text:?}"
            );
        }
        // A NUL would change which encoding the start of the file suggests.
        if !text.contains('\0') {
            let marked = format!("\u{FEFF}{text}");
            let utf32 = marked.chars().flat_map(|c| u32::from(c).to_be_bytes());
            assert_eq!(
                read(&Vec::from_iter(utf32), flags, None),
                reading,
                "{text:?}"
            );
            let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes);
            assert_eq!(
                read(&Vec::from_iter(utf16), flags, None),
                reading,
                "{text:?}"
            );
        }
        reading
    })
}

/// Whether a row is refused for the columns that its colons show, which the plain reader
/// does not see.
fn colons_refuse(text: &str, reading: &Reading) -> bool {
    let text = text.replace("\r\n", "\n");
    let colons = |line: u32| {
        let row = text.split(['\n', '\r']).nth(line as usize - 1);
        row.map_or(0, |row| row.matches(':').count())
    };
    let columns = [TextUnexpectedSeats, TextUnexpectedQuotas].map(|kind| kind as i32);
    matches!(*reading, Err((status, line, _)) if columns.contains(&status) && colons(line) >= 2)
}

/// A file that can be read with quotas has lower ones, none above the seats.
fn check_quotas(text: &[u8]) {
    let reading = read_both_ways(text, TWOSIDED_WITH_QUOTAS | TWOSIDED_WITH_LOTTERY);
    let mut lower = vec![DIRT; text.len()];
    let mut buffer = twosided_buffer {
        ids: lower.as_mut_ptr(),
        capacity: lower.len(),
        len: 0,
    };
    let (start, len) = (text.as_ptr().cast(), text.len());
    let status = c!(twosided_text_lower_quotas(
        start,
        len,
        &mut buffer,
        null_mut()
    ));
    if let Ok(Profile { seats, .. }) = reading {
        assert_eq!((status, buffer.len), (TWOSIDED_OK, seats.len()));
        assert!(
            lower
                .iter()
                .zip(seats)
                .all(|(&lower, seats)| lower <= seats)
        );
    }
}

/// A file has a tie exactly if it needs the lottery, whose order each tie then follows.
fn check_ties(text: &[u8], flags: u32, reading: &Reading) {
    let Ok(profile) = reading else { return };
    let (sides, mut has_tie) = ([&profile.proposers, &profile.receivers], false);
    for side in [PROPOSERS, RECEIVERS] {
        let mut starts = vec![0];
        for list in sides[side] {
            starts.push(starts[starts.len() - 1] + list.len());
        }
        let ids = sides[side].concat();
        let mut tied = vec![9; ids.len()];
        let (start, len, out) = (text.as_ptr().cast(), text.len(), tied.as_mut_ptr());
        let (given, count, fault) = (starts.as_ptr(), starts.len(), null_mut());
        let status = c!(twosided_text_ties(
            start,
            len,
            flags,
            side as u32,
            given,
            count,
            out,
            ids.len(),
            fault
        ));
        assert_eq!(status, TWOSIDED_OK);
        let order = lottery_order(SEED, 1 - side, sides[1 - side].len());
        for entry in (0..ids.len()).filter(|&entry| tied[entry] != 0) {
            assert!(tied[entry] == 1 && !starts.contains(&entry));
            assert!(place(&order, ids[entry - 1]) < place(&order, ids[entry]));
            has_tie = true;
        }
    }
    assert_eq!(
        read(text, flags & !TWOSIDED_WITH_LOTTERY, None).is_err(),
        has_tie
    );
}

/// A sparse market of the measured size must read the file as a dense one does.
fn read_both_ways(text: &[u8], flags: u32) -> Reading {
    let (start, len, mut shape) = (text.as_ptr().cast(), text.len(), Default::default());
    let status = c!(twosided_text_measure(
        start,
        len,
        flags,
        &mut shape,
        null_mut()
    ));
    let (dense, room) = (
        read(text, flags, None),
        [shape.proposer_entries, shape.receiver_entries],
    );
    if let Ok(Profile {
        proposers,
        receivers,
        ..
    }) = &dense
    {
        let entries = [proposers, receivers].map(|lists| lists.concat().len() as u64);
        assert_eq!((status, room), (TWOSIDED_OK, entries));
    }
    if status == TWOSIDED_OK {
        assert_eq!(read(text, flags, Some(room)), dense);
    }
    dense
}

/// Through the library, which must keep its promises whatever the bytes are.
fn read(text: &[u8], flags: u32, room: Option<[u64; 2]>) -> Reading {
    let (start, len) = (text.as_ptr().cast(), text.len());
    let mut fault = twosided_text_fault::default();
    let located = |status, twosided_text_fault { line, column }| {
        assert!(line >= 1 && column >= 1 && (line + column) as usize <= len + 2);
        Err((status, line, column))
    };
    let [mut proposers, mut receivers] = [DIRT; 2];
    let status = c!(twosided_text_size(
        start,
        len,
        &mut proposers,
        &mut receivers,
        &mut fault
    ));
    if status != TWOSIDED_OK {
        assert_eq!([proposers, receivers], [DIRT; 2]);
        return located(status, fault);
    }
    let counts = [proposers as usize, receivers as usize];
    assert!(
        2 * (counts[0] + counts[1]) <= len,
        "rows that are not there"
    );

    // Start from a loaded market, to see what a failure leaves of it.
    let mut caller = Caller::with_room(Choices::new(&[]), counts, room);
    let (market, old_seats) = (caller.market(), vec![9; counts[RECEIVERS]]);
    let statuses = [
        c!(twosided_market_set_lists(
            market,
            0,
            null_mut(),
            0,
            null_mut()
        )),
        c!(twosided_market_set_lists(
            market,
            1,
            null_mut(),
            0,
            null_mut()
        )),
        c!(twosided_market_set_seats(
            market,
            old_seats.as_ptr(),
            old_seats.len()
        )),
    ];
    assert_eq!(statuses, [TWOSIDED_OK; 3]);
    caller.profile.seats = old_seats;

    let status = c!(twosided_market_read_text(
        market, start, len, flags, SEED, &mut fault
    ));
    if status != TWOSIDED_OK {
        caller.check_contents();
        return located(status, fault);
    }
    assert_eq!((fault.line, fault.column), (0, 0));
    caller.profile.seats = caller.get_seats();
    caller.adopt_lists(PROPOSERS);
    caller.adopt_lists(RECEIVERS);
    caller.check_contents();
    caller.stable_matching();
    Ok(caller.profile)
}

/// The words of each line that has any, or `None` if the text needs more than the
/// plain reader knows: digits, parentheses, common separators and comments.
fn plain_lines(text: &str) -> Option<Vec<Vec<String>>> {
    let mut lines = Vec::new();
    for line in text.split(['\n', '\r']) {
        let (row, comment) = line.split_once('#').unwrap_or((line, ""));
        let known = row.chars().all(|c| "0123456789() \t,;:".contains(c));
        // A spreadsheet's #N/A or #NV is no comment.
        let prose = |c| matches!(c, 'a'..='z' | '0'..='9' | ' ' | '#' | '(' | ')' | ',');
        if !known || !comment.chars().all(prose) {
            return None;
        }
        let row = row.replace(['\t', ',', ';', ':'], " ");
        let row = row.replace('(', " ( ").replace(')', " ) ");
        lines.push(row.split_whitespace().map(str::to_owned).collect());
    }
    lines.retain(|words: &Vec<String>| !words.is_empty());
    Some(lines)
}

/// The counts and their rows. A third count is the couples', and must be 0.
fn split_counts(lines: &[Vec<String>]) -> Option<([usize; 2], &[Vec<String>])> {
    (1..=3).find_map(|head_lines| {
        let (head, rows) = lines.split_at_checked(head_lines)?;
        let counts = head.concat().into_iter().map(|word| word.parse().ok());
        let counts = match Option::<Vec<u32>>::from_iter(counts)?[..] {
            [proposers, receivers] => [proposers, receivers],
            [0, proposers, receivers] | [proposers, 0, receivers] if head_lines != 2 => {
                [proposers, receivers]
            }
            _ => return None,
        };
        let counts = counts.map(|count| count as usize);
        (counts[0] + counts[1] == rows.len()).then_some((counts, rows))
    })
}

fn read_plainly(lines: &[Vec<String>], flags: u32) -> Option<Profile> {
    let (counts, rows) = split_counts(lines)?;
    let mut sides = counts.map(|count| vec![None; count]);
    let mut seats = vec![1; counts[RECEIVERS]];
    for (index, row) in rows.iter().enumerate() {
        let side = usize::from(index >= counts[PROPOSERS]);
        let mut words = row.iter().map(String::as_str);
        let agent = id(words.next()?, counts[side])? as usize;
        if side == RECEIVERS && flags & TWOSIDED_WITH_SEATS != 0 {
            seats[agent] = words.next()?.parse().ok()?;
        }
        let order = lottery_order(SEED, 1 - side, counts[1 - side]);
        sides[side][agent] = Some(read_row(words, &order, flags & TWOSIDED_WITH_LOTTERY != 0)?);
    }
    let [proposers, receivers] = sides.map(Option::from_iter);
    Some(Profile {
        proposers: proposers?,
        receivers: receivers?,
        seats,
    })
}

fn id(word: &str, count: usize) -> Option<u32> {
    let id = word.parse::<u32>().ok()?.checked_sub(1)?;
    ((id as usize) < count).then_some(id)
}

fn read_row<'a>(
    words: impl Iterator<Item = &'a str>,
    lottery: &[u32],
    ties_allowed: bool,
) -> Option<Vec<u32>> {
    let (mut list, mut tie_start) = (Vec::new(), None);
    for word in words {
        match word {
            "(" if tie_start.is_none() => tie_start = Some(list.len()),
            ")" => {
                let tied: &mut [u32] = &mut list[tie_start.take()?..];
                (ties_allowed || tied.len() < 2).then_some(())?;
                tied.sort_by_key(|id| lottery.iter().position(|drawn| drawn == id));
            }
            _ => list.push(id(word, lottery.len()).filter(|id| !list.contains(id))?),
        }
    }
    tie_start.is_none().then_some(list)
}
