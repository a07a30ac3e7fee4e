//! What a group of agents can do together: the first open question of Hosseini, Umar and
//! Vaish. `docs/groups.md` argues each method, in the order of this table.
//!
//! | File | Job |
//! |---|---|
//! | `group.rs` | Who is a member |
//! | `goal.rs` | A matching that the group aims at, and where each receiver may point in it |
//! | `walk.rs` | The search for receivers whose pointers are trapped |
//! | `strategy.rs` | The lists that make the chosen pointers |
//! | `bring_about.rs` | Whether the group can bring about a given matching |
//! | `rotations.rs` | A set of rotations, which a search changes |
//! | `best.rs` | The best stable matching that it can bring about |
//! | `help.rs` | Which proposers can gain with help |
//! | `efficient.rs` | Kesten's efficiency-adjusted matching |
//! | `what_if.rs` | The outcome under a group's lists |

mod best;
mod bring_about;
mod efficient;
mod goal;
mod group;
mod help;
mod rotations;
mod strategy;
mod walk;
mod what_if;

pub use best::GROUP_BUDGET;
pub use bring_about::Obstacle;
pub use efficient::EfficientMatching;
pub use group::Group;
pub use strategy::GroupStrategy;
pub use what_if::ReportedList;
