//! The first words of a market: how it is stored, its size, and which sides are loaded.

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
/// The 38 bits above this count 32 times as many words as the largest market has.
const WORDS_SHIFT: u32 = KIND_BITS + 2;

/// It is packed tight, since `TWOSIDED_MARKET_SIZE` leaves it only 32 bytes.
#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Header {
    /// From the lowest bit: the kind; one bit a side, set only while its lists are whole and
    /// valid; and the number of words after the header.
    facts: u64,
    pub(super) counts: [u32; 2],
    /// Of the contents, if they have not changed since it was stored.
    pub(super) digest: Option<NonZeroU64>,
    /// How much of each side's cells has been written, as `LazyWords` counts it.
    pub(super) written_pages: [u32; 2],
}

pub(super) const HEADER_WORDS: usize = size_of::<Header>() / 8;

impl Header {
    /// A market of nobody. All zeros, so that a `static` costs no flash.
    pub const EMPTY: Header = Header {
        facts: 0,
        counts: [0; 2],
        digest: None,
        written_pages: [0; 2],
    };

    pub(super) fn new(kind: Kind, counts: [u32; 2], body_words: usize) -> Header {
        Header {
            facts: (body_words as u64) << WORDS_SHIFT | kind as u64,
            counts,
            ..Header::EMPTY
        }
    }

    /// Nothing if no market was made here.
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

    pub(super) fn is_loaded(&self, side: Side) -> bool {
        self.facts & loaded_bit(side) != 0
    }

    pub(super) fn set_loaded(&mut self, side: Side, loaded: bool) {
        match loaded {
            true => self.facts |= loaded_bit(side),
            false => self.facts &= !loaded_bit(side),
        }
    }
}

fn loaded_bit(side: Side) -> u64 {
    side.pick([1, 2]) << KIND_BITS
}
