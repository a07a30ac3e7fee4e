//! The paper's examples. The tables keep its ids, which start at 1; what is returned starts at 0.

use super::Profile;

/// A market and its two manipulators. Where the paper names none, it is the first of the side.
#[derive(Clone, Debug, PartialEq)]
pub struct Example {
    pub profile: Profile,
    pub accomplice: u32,
    pub beneficiary: u32,
}

/// One line of a table in the paper: a proposer's list, then a receiver's.
type Row = ([u32; 5], [u32; 5]);

fn example(accomplice: u32, beneficiary: u32, rows: [Row; 5]) -> Example {
    let from_zero = |list: [u32; 5]| list.map(|id| id - 1).to_vec();
    Example {
        profile: Profile {
            proposers: rows.map(|(list, _)| from_zero(list)).to_vec(),
            receivers: rows.map(|(_, list)| from_zero(list)).to_vec(),
            seats: vec![1; 5],
        },
        accomplice: accomplice - 1,
        beneficiary: beneficiary - 1,
    }
}

/// The six examples, in the paper's order.
pub fn examples() -> Vec<Example> {
    vec![
        pair_beats_self_and_accomplice(),
        one_for_all_needs_two_push_ups(),
        concatenation_harms(),
        regretful_misreport_is_conspicuous(),
        optimal_pair_is_unstable(),
        chains_of_proposals(),
    ]
}

/// Neither gains her anything alone; together they win her first choice.
pub fn pair_beats_self_and_accomplice() -> Example {
    let rows = [
        ([5, 3, 4, 2, 1], [3, 4, 5, 1, 2]),
        ([4, 1, 5, 3, 2], [1, 5, 3, 2, 4]),
        ([5, 4, 1, 2, 3], [5, 4, 3, 2, 1]),
        ([1, 4, 5, 2, 3], [2, 5, 3, 1, 4]),
        ([2, 4, 3, 1, 5], [5, 2, 4, 3, 1]),
    ];
    example(1, 1, rows)
}

/// Two push-ups give every receiver her first choice; no single promotion does.
pub fn one_for_all_needs_two_push_ups() -> Example {
    let rows = [
        ([1, 2, 3, 4, 5], [1, 2, 3, 4, 5]),
        ([2, 3, 4, 5, 1], [3, 4, 5, 1, 2]),
        ([3, 2, 1, 5, 4], [2, 5, 4, 1, 3]),
        ([4, 5, 1, 2, 3], [5, 3, 2, 1, 4]),
        ([5, 4, 3, 2, 1], [4, 2, 3, 5, 1]),
    ];
    example(1, 1, rows)
}

/// Her best list and his best list, reported together, leave her worse off than the truth.
pub fn concatenation_harms() -> Example {
    let rows = [
        ([4, 3, 1, 2, 5], [3, 1, 5, 4, 2]),
        ([1, 3, 2, 5, 4], [4, 3, 1, 2, 5]),
        ([3, 1, 5, 2, 4], [1, 3, 2, 4, 5]),
        ([1, 5, 2, 3, 4], [2, 5, 1, 3, 4]),
        ([3, 5, 1, 4, 2], [2, 4, 5, 1, 3]),
    ];
    example(1, 1, rows)
}

/// She can reach a worse partner whom no single promotion gives her.
pub fn regretful_misreport_is_conspicuous() -> Example {
    let rows = [
        ([3, 1, 2, 4, 5], [1, 2, 3, 4, 5]),
        ([4, 5, 3, 1, 2], [3, 5, 1, 2, 4]),
        ([1, 3, 5, 4, 2], [5, 2, 3, 4, 1]),
        ([2, 1, 3, 4, 5], [2, 3, 1, 5, 4]),
        ([1, 5, 3, 2, 4], [1, 5, 3, 2, 4]),
    ];
    example(1, 1, rows)
}

/// The pair can win her first choice, but nothing by an outcome that is stable.
pub fn optimal_pair_is_unstable() -> Example {
    let rows = [
        ([1, 4, 5, 3, 2], [2, 4, 1, 3, 5]),
        ([4, 3, 1, 5, 2], [5, 2, 4, 3, 1]),
        ([1, 2, 5, 4, 3], [5, 1, 4, 2, 3]),
        ([5, 3, 4, 1, 2], [3, 5, 4, 1, 2]),
        ([5, 2, 3, 1, 4], [1, 3, 4, 5, 2]),
    ];
    example(4, 1, rows)
}

/// The proposals set off by one push-up contain those set off by another.
pub fn chains_of_proposals() -> Example {
    let rows = [
        ([5, 2, 1, 4, 3], [1, 5, 3, 4, 2]),
        ([1, 5, 3, 2, 4], [5, 4, 1, 2, 3]),
        ([2, 4, 3, 1, 5], [4, 3, 1, 2, 5]),
        ([5, 2, 3, 1, 4], [5, 4, 3, 1, 2]),
        ([3, 2, 4, 1, 5], [3, 2, 4, 1, 5]),
    ];
    example(3, 1, rows)
}

/// The complete market in which proposer 0 needs `(size - 1) / 2` push-ups, the most possible.
///
/// Agents 1 and 2, 3 and 4, and so on swap partners, one push-up for each swap. If `size` is even,
/// the last proposer and receiver are the paper's dummies.
pub fn tight_bound(size: u32) -> Profile {
    let completed = |top: &[u32]| -> Vec<u32> {
        let rest = (0..size).filter(|id| !top.contains(id));
        top.iter().copied().chain(rest).collect()
    };
    let (proposers, receivers) = (0..size)
        .map(|id| {
            let odd = id % 2 == 1;
            if id == 0 || (odd && id + 1 == size) {
                (completed(&[id]), completed(&[id]))
            } else if odd {
                (completed(&[id, id + 1]), completed(&[id + 1, 0, id]))
            } else {
                (completed(&[id, id - 1]), completed(&[id - 1, id]))
            }
        })
        .unzip();
    Profile {
        proposers,
        receivers,
        seats: vec![1; size as usize],
    }
}
