//! Asks the kernel about a group, and replays every strategy that it returns.

use std::mem::MaybeUninit;

use twosided::{
    Agent, Error, Group, GroupStrategy, Market, NONE, Obstacle, Proposer, Receiver, Side, Workspace,
};

use crate::reference::random::Rng;
use crate::reference::{Matching, Profile};
use crate::support::{Memory, partners};

#[derive(Clone, Debug, Default)]
pub struct Members {
    pub proposers: Vec<u32>,
    pub receivers: Vec<u32>,
    pub shorten: bool,
}

impl Members {
    /// Up to these many of each side.
    pub fn random(rng: &mut Rng, profile: &Profile, [proposers, receivers]: [u32; 2]) -> Self {
        let mut some = |count: usize, most: u32| {
            let mut ids: Vec<u32> = (0..count as u32).collect();
            rng.shuffle(&mut ids);
            ids.truncate(rng.below(most + 1) as usize);
            ids
        };
        Members {
            proposers: some(profile.proposers.len(), proposers),
            receivers: some(profile.receivers.len(), receivers),
            shorten: rng.below(3) == 0,
        }
    }

    pub fn group(&self) -> Group<'_> {
        Group {
            proposers: &self.proposers,
            receivers: &self.receivers,
            shorten: self.shorten,
        }
    }

    pub fn keep_their_partners(&self, truthful: &Matching, outcome: &Matching) -> bool {
        (self.proposers.iter()).all(|&him| outcome[him as usize] == truthful[him as usize])
    }
}

/// An [`Obstacle`] that outlives the workspace's next use.
#[derive(Debug, PartialEq)]
pub enum Stopped {
    Pair(u32, u32),
    Cycle(Vec<u32>),
}

type Lists<A> = Vec<(A, Vec<u32>)>;

/// A copy of a [`GroupStrategy`].
#[derive(Debug, PartialEq)]
pub struct Plan {
    pub matching: Matching,
    pub gain: u64,
    pub proposers: Lists<Proposer>,
    pub receivers: Lists<Receiver>,
}

impl Plan {
    fn of(strategy: &GroupStrategy<'_>) -> Self {
        fn lists<A: Agent>(strategy: &GroupStrategy<'_>) -> Lists<A> {
            let list = |member| (member, strategy.list(member).map(Agent::id).collect());
            strategy.misreporting().map(list).collect()
        }
        Plan {
            matching: partners(strategy.matching()),
            gain: strategy.gain,
            proposers: lists(strategy),
            receivers: lists(strategy),
        }
    }
}

pub fn ids(matching: &Matching) -> Vec<u32> {
    matching.iter().map(|her| her.unwrap_or(NONE)).collect()
}

pub fn dirty(words: usize) -> Vec<MaybeUninit<u64>> {
    vec![MaybeUninit::new(0xA5A5_A5A5_A5A5_A5A5); words]
}

/// The ranks that the beneficiary wins, or all receivers do.
pub fn gain(profile: &Profile, beneficiary: Option<u32>, change: [&Matching; 2]) -> i64 {
    let counts = |her: &u32| beneficiary.is_none_or(|only| only == *her);
    let [before, after] = change.map(|matching| {
        let counted = matching.iter().map(|her| her.filter(counts));
        counted.collect()
    });
    profile.total_gain(&before, &after)
}

pub struct Asked<'a> {
    profile: &'a Profile,
    pub market: &'a Market,
    pub workspace: &'a mut Workspace,
}

impl<'a> Asked<'a> {
    pub fn new(memory: &'a mut Memory, profile: &'a Profile) -> Self {
        let (market, workspace) = memory.load(profile);
        Asked {
            profile,
            market,
            workspace,
        }
    }

    pub fn bring_about(&mut self, members: &Members, matching: &Matching) -> Result<Plan, Stopped> {
        let found = (self.market).bring_about(self.workspace, &ids(matching), &members.group());
        let plan = match found.unwrap() {
            Ok(strategy) => Plan::of(&strategy),
            Err(Obstacle::BlockingPair(him, her)) => return Err(Stopped::Pair(him.0, her.0)),
            Err(Obstacle::Cycle(caught)) => return Err(Stopped::Cycle(caught.as_slice().into())),
            Err(other) => panic!("{other:?}"),
        };
        assert_eq!(&plan.matching, matching);
        self.replay(members, &plan);
        Ok(plan)
    }

    pub fn best(
        &mut self,
        members: &Members,
        beneficiary: Option<u32>,
        budget: u64,
    ) -> Result<Plan, Error> {
        let mut memory = dirty(self.market.best_for_group_words(self.workspace)?);
        let (group, her) = (members.group(), beneficiary.map(Receiver));
        let found = (self.market).best_for_group(self.workspace, &mut memory, &group, her, budget);
        let plan = Plan::of(&found?);
        let truthful = self.profile.run();
        assert!(self.profile.is_stable(&plan.matching));
        assert!(members.keep_their_partners(&truthful, &plan.matching));
        let won = gain(self.profile, beneficiary, [&truthful, &plan.matching]);
        assert_eq!(plan.gain as i64, won);
        assert!(won > 0 || plan.matching == truthful);
        self.replay(members, &plan);
        Ok(plan)
    }

    /// The lists are ones that the members may report, and give the plan's matching, both in
    /// the reference and in the kernel. Nobody misreports for the truthful matching.
    fn replay(&mut self, members: &Members, plan: &Plan) {
        let context = || format!("{:?} {members:?} {plan:?}", self.profile);
        let mut reported = self.profile.clone();
        let report = |lists: &mut [Vec<u32>], allowed: &[u32], id: u32, list: &Vec<u32>| {
            let truth = std::mem::replace(&mut lists[id as usize], list.clone());
            let kept = truth.iter().filter(|other| list.contains(other)).count();
            let is_legal = kept == list.len() && (members.shorten || kept == truth.len());
            assert!(
                allowed.contains(&id) && is_legal && &truth != list,
                "{}",
                context()
            );
        };
        for (him, list) in &plan.proposers {
            report(&mut reported.proposers, &members.proposers, him.0, list);
        }
        for (her, list) in &plan.receivers {
            report(&mut reported.receivers, &members.receivers, her.0, list);
        }
        assert_eq!(reported.run(), plan.matching, "{}", context());
        if plan.matching == self.profile.run() {
            assert_eq!(&reported, self.profile, "{}", context());
        }

        let mut memory = dirty(self.market.group_what_if_words());
        let his = plan.proposers.iter().map(|(him, list)| (*him, &list[..]));
        let hers = plan.receivers.iter().map(|(her, list)| (*her, &list[..]));
        let outcome =
            (self.market).group_what_if(self.workspace, &mut memory, Side::Proposers, his, hers);
        assert_eq!(partners(outcome.unwrap()), plan.matching);
    }
}
