//! The rules that the bindings share: growing a market, an audit's room, and when to hold a run.

use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use twosided::{ErrorKind, Market, NONE, Proposer, Receiver, Scope, Side, Workspace};

fn dirty(words: usize) -> Vec<MaybeUninit<u64>> {
    vec![MaybeUninit::new(0xA5A5_A5A5_A5A5_A5A5); words]
}

/// Lends a market in which each proposer applies to `list_len` receivers, with no room to spare.
fn with_schools(proposers: u32, receivers: u32, list_len: u32, test: impl FnOnce(&mut Market)) {
    let entries = u64::from(proposers * list_len);
    let words = Market::sparse_words_needed(proposers, receivers, entries, entries);
    let mut memory = dirty(words.unwrap());
    let market =
        Market::new_sparse_in(&mut memory, proposers, receivers, entries, entries).unwrap();
    market.generate_schools(list_len, 1, 0).unwrap();
    test(market);
}

fn contents(market: &Market) -> (Vec<Vec<Receiver>>, Vec<Vec<Proposer>>, Vec<u32>) {
    let [proposers, receivers] =
        [Side::Proposers, Side::Receivers].map(|side| 0..market.count(side));
    (
        (proposers.map(|id| market.list(Proposer(id)).unwrap().iter().collect())).collect(),
        (receivers.map(|id| market.list(Receiver(id)).unwrap().iter().collect())).collect(),
        market.seats().to_vec(),
    )
}

#[test]
fn a_market_grows_by_doubling_and_then_turns_dense() {
    with_schools(600, 200, 2, |market| {
        assert_eq!(market.grown_words_needed([1200, 0]), Ok(None));
        let doubled = Market::sparse_words_needed(600, 200, 2400, 1200).unwrap();
        let dense = Market::words_needed(600, 200).unwrap();
        for (entries, words) in [([1201, 0], doubled), ([0, 100_000], dense)] {
            assert_eq!(market.grown_words_needed(entries), Ok(Some(words)));
            let refused = market.grow_in(&mut dirty(words - 1), entries).map(drop);
            assert_eq!(refused.unwrap_err().kind, ErrorKind::MemoryTooSmall);
            let mut memory = dirty(words);
            let grown = market.grow_in(&mut memory, entries).unwrap();
            assert_eq!(contents(grown), contents(market));
            assert_eq!(grown.grown_words_needed(entries), Ok(None));
            grown.set_list(Proposer(0), &[0, 1, 2]).unwrap();
        }
    });
}

#[test]
fn a_dense_market_with_short_lists_turns_sparse_and_its_sides_stay_as_loaded() {
    let mut memory = dirty(Market::words_needed(300, 300).unwrap());
    let market = Market::new_in(&mut memory, 300, 300).unwrap();
    market.set_lists(Side::Proposers, &[7; 300], 1).unwrap();
    let words = Market::sparse_words_needed(300, 300, 400, 400).unwrap();
    assert_eq!(market.grown_words_needed([400, 0]), Ok(Some(words)));
    let mut memory = dirty(words);
    let grown = market.grow_in(&mut memory, [400, 0]).unwrap();
    assert_eq!(grown.entries(Side::Proposers), Ok(300));
    assert_eq!(
        grown.entries(Side::Receivers).unwrap_err().kind,
        ErrorKind::NotLoaded
    );
}

#[test]
fn a_small_markets_audit_fits_its_room_at_once() {
    with_schools(60, 30, 30, |market| {
        let mut memory = vec![0; Workspace::words_needed(60, 30).unwrap()];
        let workspace = Workspace::new(&mut memory, 60, 30).unwrap();
        let (mut findings, mut ids) = (0, 0);
        let audited = market.audit(workspace, 0..30, 0..60, Scope::Full, |found| {
            findings += 1;
            ids += found.partners.len() + found.new_partners.len() + found.pushed_up.len();
            ids += found.proposer_list.len() + found.receiver_list.len();
            ControlFlow::Continue(())
        });
        audited.unwrap();
        let room = market.audit_room().unwrap();
        assert!(0 < findings && findings <= room.findings && ids <= room.ids);
    });
}

#[test]
fn longer_lists_take_more_questions_before_holding_pays() {
    let first = |market: &Market| (0..).find(|&asked| market.prefers_holding(asked)).unwrap();
    with_schools(500, 500, 2, |market| assert_eq!(first(market), 2));
    with_schools(500, 500, 200, |market| assert!(first(market) > 10));
}

#[test]
fn a_shortfall_is_never_below_zero() {
    let mut quotas = [1, 2, 0];
    twosided::quota_shortfalls(&mut quotas, &[0, 0, 2, 9, NONE]);
    assert_eq!(quotas, [0, 2, 0]);
}
