//! A market in the library, and the calls on it.

mod audit;
mod groups;
mod lattice;

use std::ptr::null_mut;

use twosided::capi::*;
use twosided::{ErrorKind, Side};

use crate::library::{Library, invoke, require};
pub use audit::{Gain, RANGES};
pub use groups::Members;

const UNDECIDED: twosided_status = ErrorKind::Undecided as twosided_status;

/// A manipulation, with its C flags.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    Alone(u32),
    Accomplice(u32),
    Pair(u32),
    OneForAll(u32),
}

/// A market with its workspace and its latest answer. A handle is its memory's address.
pub struct Kernel {
    library: &'static Library,
    counts: [u32; 2],
    /// Each side's entries, if the storage is sparse.
    entries: Option<[u64; 2]>,
    market: Vec<u64>,
    workspace: Vec<u64>,
    /// A workspace that holds the run, and a copy for a second thread.
    held: [Vec<u64>; 2],
    /// Whether those are of the market as it is.
    is_held: bool,
    lattice: Vec<u64>,
    pub matching: Vec<u32>,
    pub proposer_list: Vec<u32>,
    pub receiver_list: Vec<u32>,
    pub pushed_up: Vec<u32>,
    pub gains: Vec<Gain>,
    pub helped: Vec<twosided_pair>,
    /// The latest reports of the audit of receivers with one seat.
    pub reports: (Vec<twosided_proposer_report>, Vec<twosided_receiver_report>),
}

/// Calls a function of the library on the market, and requires success.
macro_rules! call {
    ($kernel:ident.$name:ident($($argument:expr),*)) => {
        require!($kernel.library, $name($kernel.handle(), $($argument),*))
    };
}

fn buffer(ids: &mut Vec<u32>) -> twosided_buffer {
    twosided_buffer {
        ids: ids.as_mut_ptr(),
        capacity: ids.capacity(),
        len: 0,
    }
}

fn keep(ids: &mut Vec<u32>, written: twosided_buffer) {
    // SAFETY: the library has written this many ids, within the capacity.
    unsafe { ids.set_len(written.len) };
}

fn words(bytes: usize) -> Vec<u64> {
    vec![0; bytes.div_ceil(8)]
}

impl Kernel {
    pub fn new(library: &'static Library, counts: [u32; 2], entries: Option<[u64; 2]>) -> Self {
        let [proposers, receivers] = counts;
        let room = || Vec::with_capacity(proposers.max(receivers) as usize);
        let mut kernel = Kernel {
            library,
            counts,
            entries,
            market: Vec::new(),
            workspace: words(invoke!(library, workspace_size(proposers, receivers))),
            held: Default::default(),
            is_held: false,
            lattice: Vec::new(),
            matching: room(),
            proposer_list: room(),
            receiver_list: room(),
            pushed_up: room(),
            gains: Vec::new(),
            helped: Vec::new(),
            reports: Default::default(),
        };
        kernel.market = words(kernel.market_bytes(entries));
        kernel
    }

    /// The size of a market of these agents: dense, or sparse with these entries.
    pub fn market_bytes(&self, entries: Option<[u64; 2]>) -> usize {
        let [proposers, receivers] = self.counts;
        match entries {
            Some([his, hers]) => invoke!(
                self.library,
                sparse_market_size(proposers, receivers, his, hers)
            ),
            None => invoke!(self.library, market_size(proposers, receivers)),
        }
    }

    pub fn workspace_bytes(&self) -> usize {
        8 * self.workspace.len()
    }

    fn handle(&mut self) -> *mut twosided_market {
        self.market.as_mut_ptr().cast()
    }

    fn scratch(&mut self) -> *mut twosided_workspace {
        self.workspace.as_mut_ptr().cast()
    }

    /// Every load begins with a new market and workspace.
    fn init(&mut self) {
        let (library, [proposers, receivers]) = (self.library, self.counts);
        let (bytes, memory) = (8 * self.market.len(), self.handle().cast());
        let handle = &mut null_mut();
        match self.entries {
            Some([his, hers]) => require!(
                library,
                sparse_market_init(memory, bytes, proposers, receivers, his, hers, handle)
            ),
            None => require!(
                library,
                market_init(memory, bytes, proposers, receivers, handle)
            ),
        }
        let (bytes, memory) = (self.workspace_bytes(), self.scratch().cast());
        require!(
            library,
            workspace_init(memory, bytes, proposers, receivers, &mut null_mut())
        );
        self.is_held = false;
    }

    /// Holds the run from nothing, as after a change.
    pub fn hold(&mut self, seats: &[u32]) {
        let [proposers, receivers] = self.counts;
        let bytes = invoke!(self.library, held_workspace_size(proposers, receivers));
        self.held[0].resize(bytes / 8, 0);
        let memory = self.held[0].as_mut_ptr().cast();
        call!(self.market_set_seats(seats.as_ptr(), seats.len()));
        call!(self.hold_run(memory, bytes, &mut null_mut()));
    }

    /// Makes both held workspaces, unless they are there.
    pub fn prepare_held(&mut self, seats: &[u32]) {
        if !std::mem::replace(&mut self.is_held, true) {
            self.hold(seats);
            let [first, second] = &mut self.held;
            second.clone_from(first);
        }
    }

    /// From each side's matrix and stride.
    pub fn load_matrices(&mut self, sides: &[(Vec<u32>, usize); 2], seats: &[u32]) {
        self.init();
        for (side, (lists, stride)) in (0..).zip(sides) {
            assert_eq!(lists.len(), self.counts[side as usize] as usize * stride);
            call!(self.market_set_lists(side, lists.as_ptr(), *stride, null_mut()));
        }
        call!(self.market_set_seats(seats.as_ptr(), seats.len()));
    }

    /// From each side's ids and row starts.
    pub fn load_rows(&mut self, sides: &[(Vec<u32>, Vec<usize>); 2], seats: &[u32]) {
        self.init();
        for (side, (ids, starts)) in (0..).zip(sides) {
            assert_eq!(starts[self.counts[side as usize] as usize], ids.len());
            call!(self.market_set_rows(side, ids.as_ptr(), starts.as_ptr(), null_mut()));
        }
        call!(self.market_set_seats(seats.as_ptr(), seats.len()));
    }

    /// Both passes: measuring the text, and reading it.
    pub fn read_text(&mut self, text: &str) {
        let (bytes, text, flags) = (text.len(), text.as_ptr().cast(), TWOSIDED_WITH_SEATS);
        let mut shape = twosided_text_shape::default();
        require!(
            self.library,
            text_measure(text, bytes, flags, &mut shape, null_mut())
        );
        assert_eq!([shape.proposers, shape.receivers], self.counts);
        self.init();
        call!(self.market_read_text(text, bytes, flags, 0, null_mut()));
    }

    pub fn force_portable(&self, forced: bool) {
        invoke!(self.library, force_portable(forced.into()));
        // The library now asks the processor again, which can take as long as 100 small loads.
        invoke!(self.library, uses_vector_instructions());
    }

    pub fn set_list(&mut self, side: Side, agent: u32, list: &[u32]) {
        self.is_held = false;
        call!(self.market_set_list(side as u32, agent, list.as_ptr(), list.len(), null_mut()));
    }

    pub fn run(&mut self, proposing: Side) -> &[u32] {
        let (scratch, mut matching) = (self.scratch(), buffer(&mut self.matching));
        call!(self.match_(scratch, proposing as u32, &mut matching));
        keep(&mut self.matching, matching);
        &self.matching
    }

    /// The outcome when these agents report these lists; `NONE` is nobody.
    pub fn what_if(
        &mut self,
        (proposer, his): (u32, &[u32]),
        (receiver, hers): (u32, &[u32]),
    ) -> &[u32] {
        let misreport = twosided_misreport {
            proposer,
            receiver,
            proposer_list: his.as_ptr(),
            proposer_len: his.len(),
            receiver_list: hers.as_ptr(),
            receiver_len: hers.len(),
        };
        let (scratch, mut matching) = (self.scratch(), buffer(&mut self.matching));
        call!(self.what_if(scratch, &misreport, &mut matching, null_mut()));
        keep(&mut self.matching, matching);
        &self.matching
    }

    pub fn count_blocking_pairs(&mut self, matching: &[u32]) -> u64 {
        let scratch = self.scratch();
        let mut pairs = twosided_pair_buffer {
            pairs: null_mut(),
            capacity: 0,
            len: 0,
        };
        call!(self.blocking_pairs(
            scratch,
            matching.as_ptr(),
            matching.len(),
            &mut pairs,
            null_mut()
        ));
        pairs.len as u64
    }

    pub fn count_proposals(&mut self) -> u64 {
        let scratch = self.scratch();
        let mut log = twosided_proposal_log {
            proposals: null_mut(),
            capacity: 0,
            len: 0,
            dropped: 0,
        };
        call!(self.trace_log(
            scratch,
            TWOSIDED_PROPOSERS,
            null_mut(),
            &mut log,
            null_mut()
        ));
        log.dropped
    }

    pub fn attainable_partners(&mut self, receiver: u32) -> &[u32] {
        let (scratch, mut partners) = (self.scratch(), buffer(&mut self.receiver_list));
        call!(self.attainable_partners(scratch, receiver, &mut partners));
        keep(&mut self.receiver_list, partners);
        &self.receiver_list
    }

    pub fn no_regret_set(&mut self, proposer: u32) -> &[u32] {
        let (scratch, mut set) = (self.scratch(), buffer(&mut self.pushed_up));
        call!(self.no_regret_set(scratch, proposer, &mut set));
        keep(&mut self.pushed_up, set);
        &self.pushed_up
    }

    /// Keeps the strategy, and returns its gain.
    pub fn search(&mut self, search: Search, proposer: u32, receiver: u32) -> u64 {
        self.try_search(search, proposer, receiver)
            .expect("undecided")
    }

    /// As [`Self::search`], but the answer may be undecided.
    pub fn try_search(&mut self, search: Search, proposer: u32, receiver: u32) -> Option<u64> {
        let (scratch, matching) = (self.scratch(), buffer(&mut self.matching));
        let found = self.search_in(scratch, matching, search, (proposer, receiver))?;
        keep(&mut self.matching, found.matching);
        Some(found.gain)
    }

    /// The gain, from the held run. The lists are asked for, and the matching is not.
    pub fn held_search(&mut self, search: Search, proposer: u32, receiver: u32) -> u64 {
        let held = self.held[0].as_mut_ptr().cast();
        let unwanted = twosided_buffer {
            ids: null_mut(),
            capacity: 0,
            len: 0,
        };
        let found = self.search_in(held, unwanted, search, (proposer, receiver));
        found.expect("undecided").gain
    }

    fn search_in(
        &mut self,
        workspace: *mut twosided_workspace,
        matching: twosided_buffer,
        search: Search,
        (him, her): (u32, u32),
    ) -> Option<twosided_strategy> {
        let (library, market) = (self.library, self.handle());
        let mut found = twosided_strategy {
            matching,
            proposer_list: buffer(&mut self.proposer_list),
            receiver_list: buffer(&mut self.receiver_list),
            pushed_up: buffer(&mut self.pushed_up),
            gain: 0,
        };
        let status = match search {
            Search::Alone(flags) => {
                invoke!(
                    library,
                    self_manipulation(market, workspace, her, flags, &mut found)
                )
            }
            Search::Accomplice(flags) => {
                invoke!(
                    library,
                    accomplice_manipulation(market, workspace, him, her, flags, &mut found)
                )
            }
            Search::Pair(flags) => {
                invoke!(
                    library,
                    pair_manipulation(market, workspace, him, her, flags, &mut found)
                )
            }
            Search::OneForAll(flags) => {
                invoke!(
                    library,
                    one_for_all(market, workspace, him, flags, &mut found)
                )
            }
        };
        assert!([TWOSIDED_OK, UNDECIDED].contains(&status));
        keep(&mut self.proposer_list, found.proposer_list);
        keep(&mut self.receiver_list, found.receiver_list);
        keep(&mut self.pushed_up, found.pushed_up);
        (status == TWOSIDED_OK).then_some(found)
    }
}
