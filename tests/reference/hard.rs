//! Markets that are built to make a search long.

use super::Profile;

/// Receiver 0 is full and has no suitor. She can trade each of her first `trades` partners,
/// by himself, for a better one. Every route leads to her last partner, whom all the others
/// reject. Only proposer `2 * trades + 1` escapes, and he and she are strangers.
///
/// He never has a relay, but it takes trying every set to see that: the last receiver would accept
/// him, and her partner, the last proposer, could then go to receiver 0.
pub fn independent_trades(trades: u32) -> Profile {
    let (rejected, stranger, displaced) = (2 * trades, 2 * trades + 1, 2 * trades + 2);
    let (home, decoy) = (trades + 1, trades + 2);
    let held = (1..=trades).map(|other| vec![0, other]);
    let wanted = (1..=trades).map(|other| vec![other, 0]);
    let everyone = [decoy].into_iter().chain((0..=trades).rev()).collect();
    let last = [everyone, vec![home, decoy], vec![decoy, 0]];
    let hers = [rejected].into_iter().chain(trades..rejected);
    let hers = hers.chain(0..trades).chain([displaced]).collect();
    let others = (0..trades).map(|held| vec![held, trades + held, rejected]);
    Profile {
        proposers: held.chain(wanted).chain(last).collect(),
        receivers: [hers]
            .into_iter()
            .chain(others)
            .chain([vec![stranger], vec![stranger, displaced, rejected]])
            .collect(),
        seats: [trades + 1]
            .into_iter()
            .chain((1..=decoy).map(|_| 1))
            .collect(),
    }
}

/// [`independent_trades`] with two strangers. `each` of her trades cut off one stranger's route,
/// and as many the other's, so a search for both has twice the sets of a search for either.
///
/// All of those trades cut off the last proposer too, whom she lists. One more cuts off nobody,
/// and he can anchor it.
pub fn trades_for_two_strangers(each: u32) -> Profile {
    let trades = 2 * each + 1;
    let mut profile = independent_trades(trades);
    let (second, anchor) = (2 * trades + 3, 2 * trades + 4);
    let (decoy, second_home, anchor_home) = (trades + 2, trades + 3, trades + 4);
    profile.proposers.push(vec![second_home, decoy]);
    profile.proposers.push(vec![anchor_home, 0]);
    profile.receivers.extend([vec![second], vec![anchor]]);
    profile.seats.extend([1, 1]);
    profile.receivers[0].push(anchor);
    profile.receivers[decoy as usize].insert(0, second);
    // Once dropped, he is rejected at these homes, whose routes then lead to receiver 0.
    for held in 1..trades {
        let home = if held <= each {
            trades + 1
        } else {
            second_home
        };
        for cut_off in [home, anchor_home] {
            profile.proposers[held as usize].insert(1, cut_off);
            profile.receivers[cut_off as usize].push(held);
        }
    }
    profile
}
