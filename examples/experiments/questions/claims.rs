//! The paper's open questions, as claims that one market can refute.

use std::collections::BTreeSet;

use twosided::{Error, Market, Misreport, Outcomes, Proposer, Receiver, Side, Workspace};

use super::super::markets::{leading_with, list_of};

/// An outcome is a matching. It is inconspicuous if it comes about when each
/// manipulator promotes at most one agent, and m-stable if every pair that blocks
/// it contains the accomplice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// Every gain short of her best that a receiver can make alone is inconspicuous.
    SuboptimalSelfInconspicuous,
    SomePairOptimumInconspicuous,
    EveryPairOptimumInconspicuous,
    SomePairOptimumMStable,
    EveryPairOptimumMStable,
}

impl Claim {
    pub const ALL: [Claim; 5] = [
        Claim::SuboptimalSelfInconspicuous,
        Claim::SomePairOptimumInconspicuous,
        Claim::EveryPairOptimumInconspicuous,
        Claim::SomePairOptimumMStable,
        Claim::EveryPairOptimumMStable,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Claim::SuboptimalSelfInconspicuous => "suboptimal_self_inconspicuous",
            Claim::SomePairOptimumInconspicuous => "some_pair_optimum_inconspicuous",
            Claim::EveryPairOptimumInconspicuous => "every_pair_optimum_inconspicuous",
            Claim::SomePairOptimumMStable => "some_pair_optimum_m_stable",
            Claim::EveryPairOptimumMStable => "every_pair_optimum_m_stable",
        }
    }
}

/// A receiver with a suboptimal gain, or a pair with a gain, and one claim's truth for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Case {
    pub claim: Claim,
    pub receiver: Receiver,
    pub accomplice: Option<Proposer>,
    pub holds: bool,
}

/// The cases of the first `receivers` receivers. The time doubles with each further receiver
/// in the market.
pub fn cases(
    market: &Market,
    workspace: &mut Workspace,
    receivers: u32,
) -> Result<Vec<Case>, Error> {
    let mut reports = Vec::new();
    market.audit_receivers(workspace, Receiver(0), receivers, |receiver, report| {
        let report = report.expect("every receiver has one seat");
        if report.alone.gain > 0 || report.pair.gain > 0 {
            reports.push((receiver, report));
        }
    })?;
    let mut cases = Vec::new();
    for (receiver, report) in reports {
        let mut add = |claim, accomplice, holds| {
            cases.push(Case {
                claim,
                receiver,
                accomplice,
                holds,
            });
        };
        if let Some(holds) =
            suboptimal_is_inconspicuous(market, workspace, receiver, report.partner)?
        {
            add(Claim::SuboptimalSelfInconspicuous, None, holds);
        }
        for accomplice in (0..market.count(Side::Proposers)).map(Proposer) {
            let optima = pair_optima(market, workspace, accomplice, receiver)?;
            if optima.is_empty() {
                continue;
            }
            let quiet = inconspicuous_among(market, workspace, accomplice, receiver, &optima)?;
            let stable = m_stable_among(market, workspace, accomplice, &optima)?;
            for (claim, holds) in [
                (Claim::SomePairOptimumInconspicuous, quiet > 0),
                (Claim::EveryPairOptimumInconspicuous, quiet == optima.len()),
                (Claim::SomePairOptimumMStable, stable > 0),
                (Claim::EveryPairOptimumMStable, stable == optima.len()),
            ] {
                add(claim, Some(accomplice), holds);
            }
        }
    }
    Ok(cases)
}

/// `None` if she has no suboptimal gain. Her partner fixes the whole matching, so
/// it is enough to compare partners.
fn suboptimal_is_inconspicuous(
    market: &Market,
    workspace: &mut Workspace,
    receiver: Receiver,
    truthful: Option<Proposer>,
) -> Result<Option<bool>, Error> {
    let attainable = market.attainable_partners(workspace, receiver)?.iter();
    let better = attainable.take_while(|&partner| Some(partner) != truthful);
    let mut unreached: Vec<Proposer> = better.skip(1).collect();
    if unreached.is_empty() {
        return Ok(None);
    }
    for list in promotions(&list_of(market, receiver)?) {
        let outcome =
            market.what_if(workspace, &Misreport::TRUTH.with_receiver(receiver, &list))?;
        unreached.retain(|&partner| outcome.partner(partner) != Some(receiver));
    }
    Ok(Some(unreached.is_empty()))
}

type Matchings = BTreeSet<Vec<u32>>;

/// Every outcome of an optimal pair manipulation; none if the pair cannot gain.
///
/// Of his list, only the set above his partner matters. Of hers, only the first
/// two entries do (the paper's Lemma 1).
fn pair_optima(
    market: &Market,
    workspace: &mut Workspace,
    accomplice: Proposer,
    receiver: Receiver,
) -> Result<Matchings, Error> {
    let mut optima = Matchings::new();
    let best = market.pair_manipulation(workspace, accomplice, receiver, Outcomes::Any)?;
    if best.gain == 0 {
        return Ok(optima);
    }
    let kept = best.matching.partner(accomplice);
    let couple = best
        .matching
        .couples()
        .find(|&(_, partner)| partner == receiver);
    let (prize, _) = couple.expect("a receiver who gains has a partner");

    let (his, hers) = (list_of(market, accomplice)?, list_of(market, receiver)?);
    let anchors = hers.iter().filter(|&&anchor| anchor != prize.0);
    let her_lists: Vec<_> = anchors
        .map(|&anchor| leading_with(&[prize.0, anchor], &hers))
        .collect();
    for his_list in lists_by_set_above(kept, &his) {
        let misreport = Misreport::TRUTH.with_proposer(accomplice, &his_list);
        for her_list in &her_lists {
            let outcome =
                market.what_if(workspace, &misreport.with_receiver(receiver, her_list))?;
            if outcome.partner(accomplice) == kept && outcome.partner(prize) == Some(receiver) {
                optima.insert(outcome.as_slice().to_vec());
            }
        }
    }
    Ok(optima)
}

/// A reordering of `list` for each set of entries that can stand above `partner`.
fn lists_by_set_above(partner: Option<Receiver>, list: &[u32]) -> Vec<Vec<u32>> {
    let Some(Receiver(partner)) = partner else {
        return vec![list.to_vec()];
    };
    let mut lists = vec![leading_with(&[partner], list)];
    for &entry in list.iter().filter(|&&entry| entry != partner) {
        for index in 0..lists.len() {
            lists.push(leading_with(&[entry], &lists[index]));
        }
    }
    lists
}

fn inconspicuous_among(
    market: &Market,
    workspace: &mut Workspace,
    accomplice: Proposer,
    receiver: Receiver,
    optima: &Matchings,
) -> Result<usize, Error> {
    let mut unreached = optima.clone();
    let her_lists = promotions(&list_of(market, receiver)?);
    for his_list in promotions(&list_of(market, accomplice)?) {
        let misreport = Misreport::TRUTH.with_proposer(accomplice, &his_list);
        for her_list in &her_lists {
            let outcome =
                market.what_if(workspace, &misreport.with_receiver(receiver, her_list))?;
            unreached.remove(outcome.as_slice());
        }
        if unreached.is_empty() {
            break;
        }
    }
    Ok(optima.len() - unreached.len())
}

fn m_stable_among(
    market: &Market,
    workspace: &mut Workspace,
    accomplice: Proposer,
    optima: &Matchings,
) -> Result<usize, Error> {
    let mut count = 0;
    for matching in optima {
        let mut m_stable = true;
        market.blocking_pairs(workspace, matching, |proposer, _| {
            m_stable &= proposer == accomplice
        })?;
        count += usize::from(m_stable);
    }
    Ok(count)
}

/// The inconspicuous lists: `truth`, and `truth` with one entry moved up.
fn promotions(truth: &[u32]) -> Vec<Vec<u32>> {
    let mut lists = vec![truth.to_vec()];
    for to in 0..truth.len() {
        for from in to + 1..truth.len() {
            let mut list = truth.to_vec();
            list[to..=from].rotate_right(1);
            lists.push(list);
        }
    }
    lists
}
