use crate::expr::B;

/// A set of attributes, one bit each.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Attributes(u8);

impl Attributes {
    pub const NONE: Self = Self(0);
    pub const FLAT: Self = Self(1);
    pub const HOLD_FIRST: Self = Self(2);
    pub const HOLD_REST: Self = Self(4);
    pub const HOLD_ALL: Self = Self(6);
    pub const LISTABLE: Self = Self(8);
    pub const NUMERIC: Self = Self(16);
    pub const ONE_IDENTITY: Self = Self(32);
    pub const ORDERLESS: Self = Self(64);
    pub const PROTECTED: Self = Self(128);

    const NAMED: [(B, Self); 9] = [
        (B::Flat, Self::FLAT),
        (B::HoldAll, Self::HOLD_ALL),
        (B::HoldFirst, Self::HOLD_FIRST),
        (B::HoldRest, Self::HOLD_REST),
        (B::Listable, Self::LISTABLE),
        (B::NumericFunction, Self::NUMERIC),
        (B::OneIdentity, Self::ONE_IDENTITY),
        (B::Orderless, Self::ORDERLESS),
        (B::Protected, Self::PROTECTED),
    ];

    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn holds(self, position: usize) -> bool {
        self.has(if position == 0 { Self::HOLD_FIRST } else { Self::HOLD_REST })
    }

    pub fn from_name(name: B) -> Option<Self> {
        Self::NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// In alphabetical order.
    pub fn names(mut self) -> impl Iterator<Item = B> {
        Self::NAMED.into_iter().filter_map(move |(name, flag)| {
            let present = self.has(flag);
            self = if present { self.without(flag) } else { self };
            present.then_some(name)
        })
    }
}
