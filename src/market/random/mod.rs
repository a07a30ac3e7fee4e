//! Seeded random markets. Only integer and basic floating-point arithmetic is
//! used, so a market is the same on every target.

mod generator;
mod models;
mod schools;
#[cfg(feature = "sparse")]
mod spread;

pub use models::Model;
