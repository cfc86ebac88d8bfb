//! An exact decimal, since floating point would change a number's value.

const PLACES: usize = 9;
const ONE: u128 = 10_u128.pow(PLACES as u32);

/// A number that is not negative, with up to nine decimal places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Quantity(u128);

impl Quantity {
    pub fn whole(value: u64) -> Self {
        Self(u128::from(value) * ONE)
    }

    /// Reads `1,234.5`. A code with a leading zero, such as `007`, is not a quantity.
    pub fn parse(digits: &str) -> Option<Self> {
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let is_plain = whole.starts_with(|c: char| c.is_ascii_digit())
            && (whole.len() == 1 || !whole.starts_with('0'))
            && whole.split(',').skip(1).all(|group| group.len() == 3)
            && fraction.len() <= PLACES;
        is_plain.then(|| format!("{}{fraction:0<PLACES$}", whole.replace(',', "")).parse().ok().map(Self))?
    }

    pub fn to_whole(self) -> Option<u64> {
        u64::try_from(self.0 / ONE).ok().filter(|_| self.0.is_multiple_of(ONE))
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }

    pub fn times(self, factor: u64) -> Option<Self> {
        self.0.checked_mul(factor.into()).map(Self)
    }

    /// The quantity in this `unit`, if it is at least one and needs at most two decimal places.
    pub fn in_units_of(self, unit: u64) -> Option<Self> {
        (self >= Self::whole(unit) && self.0.is_multiple_of(u128::from(unit) * ONE / 100))
            .then(|| Self(self.0 / u128::from(unit)))
    }

    /// As in `1,234.5`.
    pub fn grouped(self) -> String {
        let whole = (self.0 / ONE).to_string();
        let mut text = String::new();
        for (at, digit) in whole.char_indices() {
            text.extend((at > 0 && (whole.len() - at).is_multiple_of(3)).then_some(','));
            text.push(digit);
        }
        format!("{text}.{:0PLACES$}", self.0 % ONE).trim_end_matches('0').trim_end_matches('.').to_owned()
    }

    /// As in `1234.5`.
    pub fn plain(self) -> String {
        self.grouped().replace(',', "")
    }
}
