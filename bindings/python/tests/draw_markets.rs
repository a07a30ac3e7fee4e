//! Prints markets drawn through the Rust interface, as JSON, for `test_generators.py`.

use twosided::{Agent, Error, FixedMarket, Market, Model, Proposer, Receiver, Side};

fn lists<A: Agent>(market: &Market, agent: fn(u32) -> A) -> Result<Vec<Vec<u32>>, Error> {
    (0..market.count(A::SIDE))
        .map(|id| Ok(market.list(agent(id))?.iter().map(Agent::id).collect()))
        .collect()
}

fn main() -> Result<(), Error> {
    let models = [
        (Model::Uniform, r#""model": "uniform""#),
        (
            Model::Mallows { dispersion: 0.7 },
            r#""model": "mallows", "parameter": 0.7"#,
        ),
        (
            Model::CommonScore { weight: 0.4 },
            r#""model": "common_score", "parameter": 0.4"#,
        ),
    ];
    let mut memory = FixedMarket::<9, 7>::new();
    for (model, model_keys) in models {
        for (seed, index, max_len) in [(1, 0, None), (1, 5, Some(3)), (u64::MAX, 1 << 40, None)] {
            let market = memory.reset(9, 7)?;
            for side in [Side::Proposers, Side::Receivers] {
                market.generate(side, model, max_len, seed, index)?;
            }
            let max_len = max_len.map_or("null".to_owned(), |len| len.to_string());
            println!(
                r#"[{{{model_keys}, "seed": {seed}, "index": {index}, "max_len": {max_len}}}, {:?}, {:?}]"#,
                lists(market, Proposer)?,
                lists(market, Receiver)?,
            );
        }
    }
    Ok(())
}
