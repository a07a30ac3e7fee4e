//! A caller of the C interface who knows from the reference what each call must do.
//! The fuzz targets and the seeded tests both steer it with bytes.
//!
//! Drawing a bad argument notes a flaw. A call with no flaw must succeed with the
//! reference's answer; any other must give the status of one of its flaws.

#![allow(dead_code, reason = "each test and fuzz target uses a different part")]

/// Calls a C function.
macro_rules! c {
    ($function:ident($($argument:expr),*)) => {
        // SAFETY: each pointer that this module passes is null, a handle, or as long as it says.
        unsafe { twosided::capi::$function($($argument),*) }
    };
}

pub mod choices;
mod findings;
mod groups;
mod held;
mod lattice;
mod loads;
mod manipulations;
mod outputs;
mod queries;
mod review;
mod rows;
pub mod text;

use std::collections::BTreeMap;
use std::ptr::null_mut;

use twosided::capi::*;
use twosided::{ErrorKind, Fault, NONE};

use crate::reference::{Matching, Profile};
use choices::Choices;

const PROPOSERS: usize = 0;
const RECEIVERS: usize = 1;

/// What memory holds before the library sees it.
const DIRT: u32 = 0xA5A5_A5A5;
const DIRTY_FAULT: Fault = Fault {
    side: DIRT,
    agent: DIRT,
    position: DIRT,
    value: DIRT,
};

/// How often each outcome occurred, so that a test can tell what it covered.
pub type Tally = BTreeMap<String, usize>;

pub struct Caller<'a> {
    choices: Choices<'a>,
    market: Vec<u64>,
    workspace: Vec<u64>,
    /// A workspace and a market from earlier in the sequence, which may come back.
    spare_workspace: Option<Vec<u64>>,
    snapshot: Option<held::Snapshot>,
    /// The entries that each side of a sparse market may have; `None` if it is dense.
    room: Option<[u64; 2]>,
    /// What the market should hold.
    pub profile: Profile,
    pub loaded: [bool; 2],
    flaws: Vec<ErrorKind>,
    pub tally: Tally,
}

/// Makes a market and calls the library in the way that `bytes` spell out.
pub fn run_sequence(bytes: &[u8]) -> Tally {
    let mut choices = Choices::new(bytes);
    let (few, some) = (choices.below(8), choices.below(8));
    let counts = match choices.below(16) {
        0..=5 => [3 + few % 5; 2],
        6..=12 => [few, some],
        13 => [8 + choices.below(32), 8 + choices.below(32)],
        14 => [252 + few, some],
        _ => [some, 252 + few],
    };
    let pairs = (counts[PROPOSERS] * counts[RECEIVERS]) as u64;
    let room =
        (choices.one_in(2)).then(|| [(); 2].map(|()| pairs * choices.pick(&[8, 8, 8, 7, 6]) / 8));
    let mut caller = Caller::with_room(choices, counts, room);
    for _ in 0..bytes.len().min(64) {
        caller.step();
    }
    caller.tally
}

fn dirty_memory(bytes: usize) -> Vec<u64> {
    vec![u64::from(DIRT) << 32 | u64::from(DIRT); bytes / 8]
}

fn ids(matching: &Matching) -> Vec<u32> {
    matching.iter().map(|id| id.unwrap_or(NONE)).collect()
}

fn partners(ids: &[u32]) -> Matching {
    ids.iter().map(|&id| (id != NONE).then_some(id)).collect()
}

impl<'a> Caller<'a> {
    /// With a dense market.
    pub fn new(choices: Choices<'a>, counts: [usize; 2]) -> Self {
        Caller::with_room(choices, counts, None)
    }

    /// A market in exactly the memory it asks for, and a workspace that may be larger.
    pub fn with_room(mut choices: Choices<'a>, counts: [usize; 2], room: Option<[u64; 2]>) -> Self {
        let [proposers, receivers] = counts.map(|count| count as u32);
        let bytes = match room {
            None => twosided_market_size(proposers, receivers),
            Some([his, hers]) => twosided_sparse_market_size(proposers, receivers, his, hers),
        };
        let (mut market, mut handle) = (dirty_memory(bytes), null_mut());
        let memory = market.as_mut_ptr().cast();
        let status = match room {
            None => c!(twosided_market_init(
                memory,
                bytes,
                proposers,
                receivers,
                &mut handle
            )),
            Some([his, hers]) => c!(twosided_sparse_market_init(
                memory,
                bytes,
                proposers,
                receivers,
                his,
                hers,
                &mut handle
            )),
        };
        assert_eq!((status, handle.cast()), (TWOSIDED_OK, memory));

        let [proposers, receivers] = counts.map(|count| count as u32 + choices.pick(&[0, 0, 3]));
        let bytes = twosided_workspace_size(proposers, receivers);
        let (mut workspace, mut handle) = (dirty_memory(bytes), null_mut());
        let memory = workspace.as_mut_ptr().cast();
        let status = c!(twosided_workspace_init(
            memory,
            bytes,
            proposers,
            receivers,
            &mut handle
        ));
        assert_eq!((status, handle.cast()), (TWOSIDED_OK, memory));

        Caller {
            choices,
            market,
            workspace,
            spare_workspace: None,
            snapshot: None,
            room,
            profile: Profile {
                proposers: vec![Vec::new(); counts[PROPOSERS]],
                receivers: vec![Vec::new(); counts[RECEIVERS]],
                seats: vec![1; counts[RECEIVERS]],
            },
            loaded: [false; 2],
            flaws: Vec::new(),
            tally: Tally::new(),
        }
    }

    fn step(&mut self) {
        let unloaded = self.loaded.iter().position(|loaded| !loaded);
        let (side, action) = match unloaded {
            Some(side) if !self.choices.one_in(6) => (side, self.choices.below(5)),
            _ => (self.choices.below(2), self.choices.below(48)),
        };
        match action {
            0 => _ = self.set_lists(side),
            1 => _ = self.set_ranks(side),
            2 => _ = self.set_scores(side),
            3 => self.generate(side),
            4 => self.set_rows(side),
            5 | 6 => self.set_list(side),
            7 => self.set_seats(),
            8 => self.generate_schools(),
            9 => twosided_force_portable(side as u32),
            10 => self.check_contents(),
            11 => self.check_rows(side),
            12 => self.stable_matching(),
            13 => self.blocking_pairs(),
            14 => self.meet_and_join(),
            15 => self.what_if(),
            16 => self.push(),
            17 => self.is_inconspicuous(side),
            18 => self.trace(),
            19 => self.proposals_to_one(),
            20 => self.new_proposals(),
            21 => self.push_up_chain(),
            22 => self.self_manipulation(),
            23 => self.accomplice_manipulation(),
            24 => self.pair_manipulation(),
            25 => self.one_for_all(),
            26 => self.attainable_partners(),
            27 => self.audit_receivers(),
            28 => self.audit_proposers(),
            29 => self.varying_agents(),
            30 | 31 => self.audit(),
            32 => self.lattice(),
            33..=35 => self.hold_run(),
            36 => self.swap_workspaces(),
            37 | 38 => self.swap_markets(),
            39 => self.grow(),
            40 => self.bring_about(),
            41 => self.best_for_group(),
            42 => self.efficient_matching(),
            43 => self.check(),
            44 => self.explain(side),
            45 => self.cutoffs_and_choices(),
            46 => self.audit_receivers_proposing(),
            _ => self.quota_shortfalls(),
        }
    }

    fn lists(&self, side: usize) -> &[Vec<u32>] {
        [&self.profile.proposers, &self.profile.receivers][side]
    }

    fn lists_mut(&mut self, side: usize) -> &mut Vec<Vec<u32>> {
        match side {
            PROPOSERS => &mut self.profile.proposers,
            _ => &mut self.profile.receivers,
        }
    }

    /// The agent's list; empty if there is no such agent.
    fn list_of(&self, side: usize, agent: u32) -> Vec<u32> {
        let list = self.lists(side).get(agent as usize);
        list.cloned().unwrap_or_default()
    }

    fn count(&self, side: usize) -> usize {
        self.lists(side).len()
    }

    fn at_most(&self, size: usize) -> bool {
        self.count(PROPOSERS).max(self.count(RECEIVERS)) <= size
    }

    fn note(&mut self, outcome: &str, occurred: bool) {
        *self.tally.entry(outcome.to_owned()).or_default() += usize::from(occurred);
    }

    fn flaw_if(&mut self, flawed: bool, kind: ErrorKind) {
        self.flaws.extend(flawed.then_some(kind));
    }

    /// Checks a call's status against its flaws, and tells whether it succeeded.
    #[track_caller]
    fn settle(&mut self, status: twosided_status) -> bool {
        let flaws = std::mem::take(&mut self.flaws);
        match flaws.iter().find(|&&kind| kind as i32 == status) {
            Some(kind) => self.note(&format!("{kind:?}"), true),
            None => assert!(
                status == TWOSIDED_OK && flaws.is_empty(),
                "status {status} for {flaws:?} on {:?}",
                self.profile
            ),
        }
        flaws.is_empty()
    }

    fn market(&mut self) -> *mut twosided_market {
        self.market.as_mut_ptr().cast()
    }

    fn workspace(&mut self) -> *mut twosided_workspace {
        self.workspace.as_mut_ptr().cast()
    }

    /// The two handles of a query, now and then null or mixed up.
    fn handles(&mut self) -> (*mut twosided_market, *mut twosided_workspace) {
        self.flaw_if(self.loaded != [true; 2], ErrorKind::NotLoaded);
        let (market, workspace) = (self.market(), self.workspace());
        let (flaw, handles) = match self.choices.below(128) {
            124 => (ErrorKind::NullPointer, (null_mut(), workspace)),
            125 => (ErrorKind::NullPointer, (market, null_mut())),
            126 => (ErrorKind::BadHandle, (market, market.cast())),
            127 => (ErrorKind::BadHandle, (workspace.cast(), workspace)),
            _ => return (market, workspace),
        };
        self.flaws.push(flaw);
        handles
    }

    fn agent(&mut self, side: usize) -> u32 {
        let count = self.count(side);
        let agent = match self.choices.one_in(32) {
            true => self.choices.pick(&[count as u32, 1 << 24, NONE - 1]),
            false => self.choices.below(count) as u32,
        };
        self.flaw_if(agent as usize >= count, ErrorKind::IdOutOfRange);
        agent
    }

    fn proposing_side(&mut self) -> u32 {
        let side = match self.choices.one_in(32) {
            true => self.choices.pick(&[2, 256, NONE]),
            false => self.choices.below(2) as u32,
        };
        self.flaw_if(side > 1, ErrorKind::UnknownSide);
        side
    }

    fn flags(&mut self, known: u32) -> u32 {
        let mut flags = self.choices.pick(&[0, known]);
        if self.choices.one_in(32) {
            flags |= 1 << self.choices.below(32);
        }
        self.flaw_if(flags & !known != 0, ErrorKind::UnknownFlag);
        flags
    }

    /// Now and then spoils `list`, and notes it if an id is out of range or repeated.
    fn maybe_spoil(&mut self, list: &mut [u32], others: usize) {
        if self.choices.one_in(16) {
            self.choices.spoil(list, others);
        }
        let flaw = loads::first_bad_id(list, others);
        self.flaws.extend(flaw.map(|(kind, ..)| kind));
    }
}
