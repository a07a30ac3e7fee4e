//! The shared library that `make` builds, loaded at run time.

use std::ffi::c_void;
use std::path::Path;
use std::ptr::null_mut;

use twosided::capi::*;
use twosided::{Fault, Side};

type Market = *mut twosided_market;
type Workspace = *mut twosided_workspace;
type Ids = *mut twosided_buffer;
type Answer = *mut twosided_strategy;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        pub struct Library {
            $(pub $name: unsafe extern "C" fn($($argument),*) -> $result,)*
        }

        impl Library {
            pub fn open(path: &Path) -> Result<&'static Library, libloading::Error> {
                // SAFETY: the library runs no code when loaded, is never unloaded, and
                // has these signatures.
                unsafe {
                    let file = Box::leak(Box::new(libloading::Library::new(path)?));
                    let library = Library {
                        $($name: *file.get(concat!("twosided_", stringify!($name)).trim_end_matches('_').as_bytes())?,)*
                    };
                    Ok(Box::leak(Box::new(library)))
                }
            }
        }
    };
}

functions! {
    force_portable(u32) -> ();
    market_size(u32, u32) -> usize;
    workspace_size(u32, u32) -> usize;
    market_init(*mut c_void, usize, u32, u32, *mut Market) -> i32;
    workspace_init(*mut c_void, usize, u32, u32, *mut Workspace) -> i32;
    market_set_lists(Market, u32, *const u32, usize, *mut Fault) -> i32;
    market_set_list(Market, u32, u32, *const u32, usize, *mut Fault) -> i32;
    market_set_seats(Market, *const u32, usize) -> i32;
    match_(Market, Workspace, u32, Ids) -> i32;
    blocking_pairs(Market, Workspace, *const u32, usize, *mut twosided_pair_buffer, *mut Fault) -> i32;
    what_if(Market, Workspace, *const twosided_misreport, Ids, *mut Fault) -> i32;
    trace_log(Market, Workspace, u32, *const twosided_misreport, *mut twosided_proposal_log, *mut Fault) -> i32;
    self_manipulation(Market, Workspace, u32, u32, Answer) -> i32;
    attainable_partners(Market, Workspace, u32, Ids) -> i32;
    accomplice_manipulation(Market, Workspace, u32, u32, u32, Answer) -> i32;
    pair_manipulation(Market, Workspace, u32, u32, u32, Answer) -> i32;
    no_regret_set(Market, Workspace, u32, Ids) -> i32;
    one_for_all(Market, Workspace, u32, u32, Answer) -> i32;
    audit_receivers(Market, Workspace, u32, u32, u32, *mut twosided_receiver_report) -> i32;
    audit_proposers(Market, Workspace, u32, u32, u32, *mut twosided_proposer_report) -> i32;
}

/// A manipulation, with its C flags.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    Alone,
    Accomplice(u32),
    Pair(u32),
    OneForAll(u32),
}

/// A market in the library, with its workspace and its latest answer.
pub struct Kernel {
    pub library: &'static Library,
    counts: [u32; 2],
    market: Vec<u64>,
    workspace: Vec<u64>,
    pub matching: Vec<u32>,
    pub proposer_list: Vec<u32>,
    pub receiver_list: Vec<u32>,
    pub pushed_up: Vec<u32>,
}

/// Calls a function of the library on the market, and requires success.
macro_rules! call {
    ($kernel:ident.$name:ident($($argument:expr),*)) => {{
        let (function, market) = ($kernel.library.$name, $kernel.market.as_mut_ptr().cast());
        let call = || {
            // SAFETY: the handles are initialised, and every array is as long as stated.
            unsafe { function(market, $($argument),*) }
        };
        assert_eq!({ call }(), TWOSIDED_OK, stringify!($name));
    }};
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

impl Kernel {
    pub fn new(library: &'static Library, proposers: u32, receivers: u32) -> Self {
        // SAFETY: these take no pointers.
        let bytes = unsafe {
            [library.market_size, library.workspace_size].map(|size| size(proposers, receivers))
        };
        let room = || Vec::with_capacity(proposers.max(receivers) as usize);
        Kernel {
            library,
            counts: [proposers, receivers],
            market: vec![0; bytes[0] / 8],
            workspace: vec![0; bytes[1] / 8],
            matching: room(),
            proposer_list: room(),
            receiver_list: room(),
            pushed_up: room(),
        }
    }

    /// The sizes of the market and the workspace.
    pub fn bytes(&self) -> [usize; 2] {
        [8 * self.market.len(), 8 * self.workspace.len()]
    }

    fn scratch(&mut self) -> Workspace {
        self.workspace.as_mut_ptr().cast()
    }

    /// Initialises both, and loads each side from its matrix and stride.
    pub fn load(&mut self, sides: [(&[u32], usize); 2], seats: &[u32]) {
        let ([proposers, receivers], [market, workspace]) = (self.counts, self.bytes());
        let (memory, scratch) = (self.market.as_mut_ptr().cast(), self.scratch().cast());
        // SAFETY: each memory is as long as stated. A handle is its memory's address.
        unsafe {
            assert_eq!(
                (self.library.market_init)(memory, market, proposers, receivers, &mut null_mut()),
                0
            );
            assert_eq!(
                (self.library.workspace_init)(
                    scratch,
                    workspace,
                    proposers,
                    receivers,
                    &mut null_mut()
                ),
                0
            );
        }
        for (side, (lists, stride)) in (0..).zip(sides) {
            assert_eq!(lists.len(), self.counts[side as usize] as usize * stride);
            call!(self.market_set_lists(side, lists.as_ptr(), stride, null_mut()));
        }
        call!(self.market_set_seats(seats.as_ptr(), seats.len()));
    }

    pub fn force_portable(&self, forced: bool) {
        // SAFETY: this takes no pointers.
        unsafe { (self.library.force_portable)(forced.into()) }
    }

    pub fn set_list(&mut self, side: Side, agent: u32, list: &[u32]) {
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
        let scratch = self.scratch();
        let mut found = twosided_strategy {
            matching: buffer(&mut self.matching),
            proposer_list: buffer(&mut self.proposer_list),
            receiver_list: buffer(&mut self.receiver_list),
            pushed_up: buffer(&mut self.pushed_up),
            gain: 0,
        };
        match search {
            Search::Alone => call!(self.self_manipulation(scratch, receiver, 0, &mut found)),
            Search::Accomplice(flags) => {
                call!(self.accomplice_manipulation(scratch, proposer, receiver, flags, &mut found))
            }
            Search::Pair(flags) => {
                call!(self.pair_manipulation(scratch, proposer, receiver, flags, &mut found))
            }
            Search::OneForAll(flags) => {
                call!(self.one_for_all(scratch, proposer, flags, &mut found))
            }
        }
        keep(&mut self.matching, found.matching);
        keep(&mut self.proposer_list, found.proposer_list);
        keep(&mut self.receiver_list, found.receiver_list);
        keep(&mut self.pushed_up, found.pushed_up);
        found.gain
    }

    pub fn audit(&mut self) -> (Vec<twosided_proposer_report>, Vec<twosided_receiver_report>) {
        let (scratch, [proposers, receivers]) = (self.scratch(), self.counts);
        let mut his = vec![Default::default(); proposers as usize];
        let mut hers = vec![Default::default(); receivers as usize];
        call!(self.audit_proposers(scratch, 0, proposers, 0, his.as_mut_ptr()));
        call!(self.audit_receivers(scratch, 0, receivers, 0, hers.as_mut_ptr()));
        (his, hers)
    }
}
