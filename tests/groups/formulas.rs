//! The reduction of docs/groups.md: a receiver can gain exactly when a formula is satisfiable.

use std::collections::BTreeMap;

use twosided::ErrorKind;

use crate::asked::{Asked, Members};
use crate::reference::Profile;
use crate::reference::random::Rng;
use crate::support::Memory;

/// A variable, and the value that makes the literal true.
type Literal = (u32, bool);
type Formula = Vec<Vec<Literal>>;

/// The page's letter for an agent, and the number of an occurrence, or 0.
type Name = (char, usize);

/// Each clause has one to three literals.
pub fn random_formula(rng: &mut Rng, variables: u32, clauses: u32) -> Formula {
    let clause = |_| {
        let literals = 0..1 + rng.below(3);
        Vec::from_iter(literals.map(|_| (rng.below(variables), rng.below(2) == 0)))
    };
    (0..clauses).map(clause).collect()
}

fn is_satisfiable(formula: &Formula, variables: u32) -> bool {
    (0..1u32 << variables).any(|values| {
        let holds = |&(variable, value): &Literal| (values >> variable & 1 == 1) == value;
        formula.iter().all(|clause| clause.iter().any(holds))
    })
}

/// The proposers' lists and the receivers'.
fn named_lists(formula: &Formula) -> [BTreeMap<Name, Vec<Name>>; 2] {
    let numbered = formula.iter().enumerate();
    let occurrences: Vec<(usize, Literal)> = numbered
        .flat_map(|(clause, literals)| literals.iter().map(move |&literal| (clause, literal)))
        .collect();
    let each = |letter: char, is_wanted: &dyn Fn(usize, Literal) -> bool| {
        let all = occurrences.iter().enumerate();
        let wanted = all.filter(|&(_, &(clause, literal))| is_wanted(clause, literal));
        Vec::from_iter(wanted.map(|(number, _)| (letter, number)))
    };
    let of_clause = |letter, wanted| each(letter, &|clause, _| clause == wanted);
    let [z, t, e, w, v, u] = ['z', 't', 'e', 'w', 'v', 'u'].map(|letter| vec![(letter, 0)]);
    let last = formula.len() - 1;

    let (mut his, mut hers) = (BTreeMap::new(), BTreeMap::new());
    let define = |side: &mut BTreeMap<_, _>, name: &[Name], parts: &[&[Name]]| {
        side.insert(name[0], parts.concat());
    };
    for (number, &(clause, (variable, value))) in occurrences.iter().enumerate() {
        let [p, q, g, a, b, y] = ['p', 'q', 'g', 'a', 'b', 'y'].map(|letter| [(letter, number)]);
        let opposite = (variable, !value);
        let later_ys = each('y', &|other, literal| other > clause && literal == opposite);
        let earlier_ps = each('p', &|other, literal| other < clause && literal == opposite);
        let before = if clause == 0 {
            w.clone()
        } else {
            of_clause('a', clause - 1)
        };
        let after = if clause == last {
            e.clone()
        } else {
            of_clause('g', clause + 1)
        };
        define(&mut his, &p, &[&a, &later_ys, &b]);
        define(&mut his, &q, &[&y, &b, &a]);
        define(&mut his, &g, &[&y, &before]);
        define(&mut hers, &a, &[&q, &after, &p, &z]);
        define(&mut hers, &b, &[&p, &q, &z]);
        define(&mut hers, &y, &[&g, &earlier_ps, &q]);
    }
    let [every_a, every_b] = ['a', 'b'].map(|letter| each(letter, &|_, _| true));
    define(&mut his, &z, &[&w, &every_a, &every_b, &v]);
    define(&mut his, &t, &[&v, &w]);
    define(&mut his, &e, &[&u, &of_clause('a', last)]);
    define(&mut hers, &w, &[&t, &of_clause('g', 0), &z]);
    define(&mut hers, &v, &[&z, &t]);
    define(&mut hers, &u, &[&e]);
    [his, hers]
}

/// The market, the group, and the receiver w.
pub fn reduce(formula: &Formula, complete: bool) -> (Profile, Members, u32) {
    let [his, hers] = named_lists(formula);
    let id = |side: &BTreeMap<Name, _>, name: &Name| side.range(..name).count() as u32;
    let [proposers, receivers] = [(&his, &hers), (&hers, &his)].map(|(own, other)| {
        let numbered = |names: &Vec<Name>| {
            let mut list: Vec<u32> = names.iter().map(|name| id(other, name)).collect();
            let rest = (0..other.len() as u32).filter(|id| complete && !list.contains(id));
            list.extend(Vec::from_iter(rest));
            list
        };
        Vec::from_iter(own.values().map(numbered))
    });
    let accomplices = his.keys().filter(|(letter, _)| "ge".contains(*letter));
    let members = Members {
        proposers: accomplices.map(|name| id(&his, name)).collect(),
        ..Members::default()
    };
    let profile = Profile {
        seats: vec![1; receivers.len()],
        proposers,
        receivers,
    };
    (profile, members, id(&hers, &('w', 0)))
}

#[test]
fn a_receiver_can_gain_exactly_when_the_formula_is_satisfiable() {
    let (mut rng, mut answers) = (Rng::new(8), [0; 2]);
    for number in 0..200 {
        let variables = 2 + rng.below(3);
        let clauses = 2 + rng.below(7);
        let formula = random_formula(&mut rng, variables, clauses);
        let (profile, members, w) = reduce(&formula, number % 4 < 2);
        let mut memory = Memory::both();
        let mut asked = Asked::new(&mut memory[number % 2], &profile);
        let gains = asked.best(&members, Some(w), u64::MAX).unwrap().gain > 0;
        assert_eq!(gains, is_satisfiable(&formula, variables), "{formula:?}");
        answers[usize::from(gains)] += 1;
    }
    assert!(answers.iter().all(|&count| count > 40), "{answers:?}");
}

#[test]
fn a_larger_budget_decides_what_a_smaller_one_leaves_open() {
    let clause = |signs: u32| Vec::from_iter((0..3).map(|bit| (bit, signs >> bit & 1 == 1)));
    let (profile, members, w) = reduce(&(0..8).map(clause).collect(), false);
    let mut memory = Memory::sparse();
    let mut asked = Asked::new(&mut memory, &profile);
    let undecided = asked.best(&members, Some(w), 3).unwrap_err();
    assert_eq!(undecided.kind, ErrorKind::Undecided);
    assert_eq!(asked.best(&members, Some(w), u64::MAX).unwrap().gain, 0);
}
