//! A build of the shared library, loaded at run time.

use std::ffi::c_void;
use std::path::Path;

use twosided::Fault;
use twosided::capi::*;

type Market = *mut twosided_market;
type Workspace = *mut twosided_workspace;
type Lattice = *mut twosided_lattice;
type Ids = *mut twosided_buffer;
type Pairs = *mut twosided_pair_buffer;
type Answer = *mut twosided_strategy;
type Group = *const twosided_group;
type GroupAnswer = *mut twosided_group_strategy;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) -> $result:ty;)*) => {
        /// An older build lacks some of the functions.
        pub struct Library {
            $(pub $name: Option<unsafe extern "C" fn($($argument),*) -> $result>,)*
        }

        impl Library {
            pub fn open(path: &Path) -> crate::Result<&'static Library> {
                let path = path.canonicalize().map_err(|error| format!("{}: {error}", path.display()))?;
                // SAFETY: the library runs no code when loaded, is never unloaded, and
                // has these signatures.
                let library = unsafe {
                    let file = Box::leak(Box::new(libloading::Library::new(&path)?));
                    Library {
                        $($name: file.get(concat!("twosided_", stringify!($name)).trim_end_matches('_').as_bytes())
                            .ok().map(|function| *function),)*
                    }
                };
                if library.match_.is_none() {
                    return Err(format!("{} is not a build of twosided", path.display()).into());
                }
                Ok(Box::leak(Box::new(library)))
            }
        }
    };
}

functions! {
    force_portable(u32) -> ();
    uses_vector_instructions() -> u32;
    market_size(u32, u32) -> usize;
    workspace_size(u32, u32) -> usize;
    market_init(*mut c_void, usize, u32, u32, *mut Market) -> i32;
    workspace_init(*mut c_void, usize, u32, u32, *mut Workspace) -> i32;
    market_set_lists(Market, u32, *const u32, usize, *mut Fault) -> i32;
    market_set_list(Market, u32, u32, *const u32, usize, *mut Fault) -> i32;
    market_set_seats(Market, *const u32, usize) -> i32;
    match_(Market, Workspace, u32, Ids) -> i32;
    blocking_pairs(Market, Workspace, *const u32, usize, Pairs, *mut Fault) -> i32;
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
    sparse_market_size(u32, u32, u64, u64) -> usize;
    sparse_market_init(*mut c_void, usize, u32, u32, u64, u64, *mut Market) -> i32;
    market_set_rows(Market, u32, *const u32, *const usize, *mut Fault) -> i32;
    text_measure(*const c_void, usize, u32, *mut twosided_text_shape, *mut twosided_text_fault) -> i32;
    market_read_text(Market, *const c_void, usize, u32, u64, *mut twosided_text_fault) -> i32;
    audit(Market, Workspace, *mut twosided_agents, u32, *mut twosided_findings) -> i32;
    lattice_size(Market, Workspace, *mut usize) -> i32;
    lattice_init(*mut c_void, usize, Market, Workspace, *mut Lattice) -> i32;
    lattice_rotation_count(Lattice, *mut u32) -> i32;
    lattice_rotation(Lattice, u32, Pairs, Ids) -> i32;
    lattice_next(Lattice, Ids, *mut u32) -> i32;
    held_workspace_size(u32, u32) -> usize;
    hold_run(Market, *mut c_void, usize, *mut Workspace) -> i32;
    bring_about(Market, Workspace, *const u32, usize, Group, u32, GroupAnswer, *mut twosided_obstacle, *mut Fault) -> i32;
    best_for_group_size(Market, Workspace, *mut usize) -> i32;
    best_for_group(Market, Workspace, *mut c_void, usize, Group, u32, u32, u64, GroupAnswer, *mut Fault) -> i32;
    best_with_help(Market, Workspace, Pairs) -> i32;
    efficient_matching(Market, Workspace, *const u32, usize, u32, Ids, Ids, Ids, *mut Fault) -> i32;
    group_what_if_size(Market, *mut usize) -> i32;
    group_what_if(Market, Workspace, *mut c_void, usize, u32, *const u32, usize, *const u32, usize, Ids, *mut Fault) -> i32;
}

/// The result of one of the library's functions.
macro_rules! invoke {
    ($library:expr, $name:ident($($argument:expr),*)) => {{
        let function = $library.$name.expect(concat!("this build has no ", stringify!($name)));
        // SAFETY: the handles are initialised, and every array is as long as stated.
        unsafe { function($($argument),*) }
    }};
}

/// Calls a function of the library, and requires success.
macro_rules! require {
    ($library:expr, $name:ident($($argument:expr),*)) => {{
        let status = crate::library::invoke!($library, $name($($argument),*));
        assert_eq!(status, twosided::capi::TWOSIDED_OK, stringify!($name));
    }};
}

pub(crate) use {invoke, require};
