//! The first words of a market.

use core::num::NonZeroU64;

use crate::base::ids::Side;

/// How a market stores its lists. The numbers also tell a market from other memory.
#[derive(Clone, Copy, PartialEq)]
#[repr(u32)]
pub(super) enum Kind {
    Dense = 0x53_4D4B,
    #[cfg(feature = "sparse")]
    Sparse = 0x53_534B,
}

const KIND_BITS: u32 = 24;
/// What this leaves of 64 bits is 32 times the words of the largest market.
const WORDS_SHIFT: u32 = KIND_BITS + 2;

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Header {
    /// From the lowest bit: the kind; one bit a side, set only while its lists are whole and
    /// valid; and the words of the body.
    facts: u64,
    pub(super) counts: [u32; 2],
    /// Of the contents, if they have not changed since it was stored.
    pub(super) digest: Option<NonZeroU64>,
}

pub(super) const HEADER_WORDS: usize = size_of::<Header>() / 8;

impl Header {
    /// A market of nobody. All zeros, so that a `static` costs no flash.
    pub const EMPTY: Header = Header {
        facts: 0,
        counts: [0; 2],
        digest: None,
    };

    #[inline]
    pub(super) fn new(kind: Kind, counts: [u32; 2], body_words: usize) -> Header {
        let facts = (body_words as u64) << WORDS_SHIFT | kind as u64;
        Header {
            facts,
            counts,
            digest: None,
        }
    }

    /// Nothing if no market was made here.
    #[inline]
    pub(super) fn kind(&self) -> Option<Kind> {
        match self.facts as u32 % (1 << KIND_BITS) {
            kind if kind == Kind::Dense as u32 => Some(Kind::Dense),
            #[cfg(feature = "sparse")]
            kind if kind == Kind::Sparse as u32 => Some(Kind::Sparse),
            _ => None,
        }
    }

    /// The words after the header, if `first_word` begins one.
    #[cfg(feature = "capi")]
    pub(super) fn body_words(first_word: u64) -> Option<usize> {
        let header = Header {
            facts: first_word,
            ..Header::EMPTY
        };
        header.kind().map(|_| (first_word >> WORDS_SHIFT) as usize)
    }

    #[inline]
    pub(super) fn is_loaded(&self, side: Side) -> bool {
        self.facts & loaded_bit(side) != 0
    }

    #[inline]
    pub(super) fn set_loaded(&mut self, side: Side, loaded: bool) {
        match loaded {
            true => self.facts |= loaded_bit(side),
            false => self.facts &= !loaded_bit(side),
        }
    }
}

#[inline]
fn loaded_bit(side: Side) -> u64 {
    side.pick([1, 2]) << KIND_BITS
}
