//! What is measured in each market.

use indicatif::ProgressBar;
use rayon::prelude::*;
use twosided::{
    Error, Market, Matching, Misreport, NONE, Proposer, PushUps, Receiver, Side, Workspace,
};

use super::markets::{Memory, Setting, leading_with, list_of};
use super::statistics::Percentage;

/// The most that one misreport does for the receivers while hurting none of them.
/// The two figures may come from different misreports.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Help {
    /// Places gained, summed over the receivers.
    pub places: u32,
    /// How many receivers gain.
    pub winners: u32,
}

/// The truthful matching: each proposer's partner, and each receiver's partner's place.
struct Truthful {
    partners: Vec<u32>,
    places: Vec<u32>,
}

impl Help {
    /// Counts in an outcome, unless some receiver loses by it.
    fn consider(
        &mut self,
        market: &Market,
        truthful: &Truthful,
        outcome: Matching<'_>,
    ) -> Result<(), Error> {
        if outcome.as_slice() == truthful.partners {
            return Ok(());
        }
        let (mut gained, mut winners) = (0, 0);
        for (before, after) in truthful.places.iter().zip(places(market, outcome)?) {
            let Some(gain) = before.checked_sub(after) else {
                return Ok(());
            };
            gained += gain;
            winners += u32::from(gain > 0);
        }
        self.places = self.places.max(gained);
        self.winners = self.winners.max(winners);
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Observation {
    /// The places that receiver 0 gains by herself.
    pub alone: u32,
    /// The same, by her best accomplice.
    pub accomplice: u32,
    /// The same, in her best pair.
    pub pair: u32,
    pub by_receiver: Help,
    pub by_proposer: Help,
    /// The size of proposer 0's minimum push-up set.
    pub push_ups: u32,
}

/// One number of an observation. Above 0, it is a manipulation.
#[derive(Clone, Copy)]
pub struct Measure {
    /// In CSV files.
    pub name: &'static str,
    /// In legends.
    pub label: &'static str,
    pub of: fn(&Observation) -> u32,
}

impl Measure {
    pub const fn new(name: &'static str, label: &'static str, of: fn(&Observation) -> u32) -> Self {
        Measure { name, label, of }
    }

    pub fn occurs(&self, observation: &Observation) -> bool {
        (self.of)(observation) > 0
    }

    pub fn frequency(&self, sample: &[Observation]) -> Percentage {
        Percentage::share(sample, |observation| self.occurs(observation))
    }
}

pub const FOR_ONE: [Measure; 3] = [
    Measure::new("self", "self", |seen| seen.alone),
    Measure::new("accomplice", "accomplice", |seen| seen.accomplice),
    Measure::new("pair", "pair", |seen| seen.pair),
];
pub const FOR_ALL: [Measure; 2] = [
    Measure::new("by_receiver", "by a receiver", |seen| {
        seen.by_receiver.places
    }),
    Measure::new("by_proposer", "by a proposer", |seen| {
        seen.by_proposer.places
    }),
];
pub const WINNERS: [Measure; 2] = [
    Measure::new("winners_by_receiver", "by a receiver", |seen| {
        seen.by_receiver.winners
    }),
    Measure::new("winners_by_proposer", "by a proposer", |seen| {
        seen.by_proposer.winners
    }),
];
pub const PUSH_UPS: Measure = Measure::new("push_ups", "of a fixed proposer", |seen| seen.push_ups);

/// Observes the first `markets` markets of `seed`, on all threads and in order.
pub fn sample(
    setting: Setting,
    seed: u64,
    markets: u32,
    progress: &ProgressBar,
) -> Result<Vec<Observation>, Error> {
    let observe_one = |memory: &mut Memory, index: u32| {
        let (market, workspace) = memory.market(setting.proposers, setting.receivers)?;
        setting.draw(market, seed, index.into())?;
        progress.inc(effort(setting));
        observe(market, workspace)
    };
    let indices = (0..markets).into_par_iter();
    indices.map_init(Memory::default, observe_one).collect()
}

/// One market's share of a progress bar.
pub fn effort(setting: Setting) -> u64 {
    u64::from(setting.proposers) * u64::from(setting.receivers)
}

pub fn observe(market: &Market, workspace: &mut Workspace) -> Result<Observation, Error> {
    let mut seen = Observation::default();
    market.audit_receivers(workspace, Receiver(0), 1, |_, report| {
        let report = report.expect("every receiver has one seat");
        seen.alone = report.alone.gain;
        seen.accomplice = report.accomplice.gain;
        seen.pair = report.pair.gain;
    })?;
    let matching = market.stable_matching(workspace, Side::Proposers)?;
    let truthful = Truthful {
        partners: matching.as_slice().to_vec(),
        places: places(market, matching)?,
    };

    let mut helpers = Vec::new();
    let proposers = market.count(Side::Proposers);
    market.audit_proposers(workspace, Proposer(0), proposers, |proposer, report| {
        if proposer == Proposer(0) {
            seen.push_ups = report.push_ups;
        }
        if report.gain > 0 {
            helpers.push(proposer);
        }
    })?;
    for helper in helpers {
        let strategy = market.one_for_all(workspace, helper, PushUps::All)?;
        seen.by_proposer
            .consider(market, &truthful, strategy.matching)?;
    }
    seen.by_receiver = help_by_a_receiver(market, workspace, &truthful)?;
    Ok(seen)
}

/// A receiver changes the matching only by changing her own partner, so to help
/// all she must gain, which takes a better stable partner.
fn help_by_a_receiver(
    market: &Market,
    workspace: &mut Workspace,
    truthful: &Truthful,
) -> Result<Help, Error> {
    let mut help = Help::default();
    let ceiling = places(market, market.stable_matching(workspace, Side::Receivers)?)?;
    for (receiver, (&best, &place)) in (0..)
        .map(Receiver)
        .zip(ceiling.iter().zip(&truthful.places))
    {
        if best == place {
            continue;
        }
        let strategy = market.self_manipulation(workspace, receiver)?;
        help.consider(market, truthful, strategy.matching)?;
        if strategy.gain < 2 {
            continue;
        }
        // What helps all most may be a smaller gain for her, if she can get one.
        let attainable = market.attainable_partners(workspace, receiver)?;
        let second_best = Proposer(attainable.as_slice()[1]);
        if market
            .rank(receiver, second_best)?
            .is_some_and(|rank| rank.0 < place)
        {
            visit_attainable(market, workspace, receiver, |outcome| {
                help.consider(market, truthful, outcome)
            })?;
        }
    }
    Ok(help)
}

/// Visits each matching that `receiver` can bring about, by the
/// search of Teo, Sethuraman and Tan: whoever proposes to her under some list is
/// hers if she puts him on top of that list.
fn visit_attainable(
    market: &Market,
    workspace: &mut Workspace,
    receiver: Receiver,
    mut visit: impl FnMut(Matching<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let truth = list_of(market, receiver)?;
    let mut untried = vec![false; market.count(Side::Proposers) as usize];
    for &proposer in &truth {
        untried[proposer as usize] = true;
    }
    let mut lists = vec![truth];
    while let Some(list) = lists.pop() {
        let misreport = Misreport::TRUTH.with_receiver(receiver, &list);
        visit(market.what_if(workspace, &misreport)?)?;
        for &proposer in market
            .proposers_of(workspace, &misreport, receiver)?
            .as_slice()
        {
            if std::mem::take(&mut untried[proposer as usize]) {
                lists.push(leading_with(&[proposer], &list));
            }
        }
    }
    Ok(())
}

/// Each receiver's partner's place in her true list; its length if she has none.
fn places(market: &Market, matching: Matching<'_>) -> Result<Vec<u32>, Error> {
    let mut places = vec![NONE; market.count(Side::Receivers) as usize];
    for (proposer, receiver) in matching.couples() {
        let rank = market.rank(receiver, proposer)?;
        places[receiver.0 as usize] = rank.expect("partners list each other").0;
    }
    for (receiver, place) in (0..).map(Receiver).zip(&mut places) {
        if *place == NONE {
            *place = market.list(receiver)?.len() as u32;
        }
    }
    Ok(places)
}
