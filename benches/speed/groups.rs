//! The groups that are asked about, and the checks on their answers.

use twosided::NONE;
use twosided::capi::TWOSIDED_ONE_FOR_ALL;

use crate::case::Case;
use crate::kernel::Members;
use crate::reference::random::Rng;

/// The members of a group; a small market has half of a side instead.
const GROUP_SIZE: u32 = 100;

/// Stands for the gain of a search that ran out of budget.
pub const UNDECIDED: u64 = u64::MAX;

/// Who the members are.
#[derive(Clone, Copy)]
pub enum Kind {
    Proposers,
    Receivers,
    Both,
}

pub struct Groups {
    /// By [`Kind`].
    pub members: [Members; 3],
    /// The best stable matching that the group of both sides can bring about.
    pub goal: Vec<u32>,
}

impl Case {
    /// Chooses the groups, unless that is done.
    pub fn prepare_groups(&mut self) {
        if self.groups.is_some() {
            return;
        }
        let sizes = [[GROUP_SIZE, 0], [0, GROUP_SIZE], [GROUP_SIZE / 2; 2]];
        let mut members = sizes.map(|sizes| self.members(sizes));
        let goal = match self
            .kernel
            .best_for_group(&mut members[Kind::Both as usize])
        {
            Some(_) => self.kernel.matching.clone(),
            None => self.truthful.clone(),
        };
        self.groups = Some(Groups { members, goal });
    }

    /// On short lists a random group can do nothing, so those in the audit's findings come first.
    fn members(&mut self, sizes: [u32; 2]) -> Members {
        let gains = match self.shape.family.has_short_lists() {
            true => self.checked_gains().to_vec(),
            false => Vec::new(),
        };
        let (mut members, mut rng) = (Members::default(), Rng::new(GROUP_SIZE.into()));
        let sides = [&self.profile.proposers, &self.profile.receivers];
        for (side, lists) in sides.into_iter().enumerate() {
            let count = lists.len() as u32;
            let of_side = gains
                .iter()
                .filter(|gain| (gain.manipulation == TWOSIDED_ONE_FOR_ALL) == (side == 0));
            let mut found = Vec::from_iter(of_side.map(|gain| gain.agent));
            rng.shuffle(&mut found);
            let ids = &mut members.ids[side];
            while ids.len() < sizes[side].min(count / 2) as usize {
                let id = found.pop().unwrap_or_else(|| rng.below(count));
                if !ids.contains(&id) {
                    ids.push(id);
                }
            }
            let room = ids.iter().map(|&id| lists[id as usize].len() + 2).sum();
            members.lists[side].reserve(room);
        }
        members
    }

    /// The gain, or [`UNDECIDED`].
    pub fn best_for_group(&mut self, kind: Kind) -> u64 {
        let members = &mut self.groups.as_mut().unwrap().members[kind as usize];
        self.kernel.best_for_group(members).unwrap_or(UNDECIDED)
    }

    pub fn bring_about(&mut self) {
        let Groups { members, goal } = self.groups.as_mut().unwrap();
        assert!((self.kernel).bring_about(&mut members[Kind::Both as usize], goal));
    }

    /// The latest strategy replays, is stable, and leaves the group's proposers their partners.
    pub fn check_group_strategy(&mut self, kind: Kind) {
        let members = &self.groups.as_ref().unwrap().members[kind as usize];
        let matching = self.kernel.matching.clone();
        assert!(
            self.kernel.group_what_if(members) == matching,
            "wrong replay"
        );
        assert_eq!(self.kernel.count_blocking_pairs(&matching), 0);
        assert!(members.ids[0].iter().all(|&him| self.keeps_partner(him)));
    }

    /// In the efficient matching, as many as it says do better and nobody does worse. None of
    /// them does better than his best with help, and some move up if anyone can gain.
    pub fn check_help_and_efficiency(&mut self, helped: u64, moved_up: u64) {
        let mut best = self.truthful.clone();
        for gain in &self.kernel.helped {
            best[gain.proposer as usize] = gain.receiver;
        }
        let (mut can_gain, mut better_off) = (0, 0);
        for (him, list) in self.profile.proposers.iter().enumerate() {
            let partners = [best[him], self.kernel.matching[him], self.truthful[him]];
            let [best, efficient, truthful] = partners.map(|her| {
                list.iter()
                    .position(|&id| id == her)
                    .unwrap_or(NONE as usize)
            });
            assert!(best <= efficient && efficient <= truthful);
            can_gain += u64::from(best < truthful);
            better_off += u64::from(efficient < truthful);
        }
        assert_eq!([can_gain, better_off], [helped, moved_up]);
        assert_eq!(helped > 0, moved_up > 0);
    }
}
