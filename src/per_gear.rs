//! The two gears of a pair, and a value for each.

use std::ops::{Index, IndexMut};

/// One of the two gears. The wheel may be a ring or a rack.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Pinion,
    Wheel,
}

impl Role {
    pub const BOTH: [Self; 2] = [Self::Pinion, Self::Wheel];
    pub const NAMES: [&str; 2] = ["pinion", "wheel"];

    /// The other gear.
    #[inline(always)]
    pub fn mate(self) -> Self {
        match self {
            Self::Pinion => Self::Wheel,
            Self::Wheel => Self::Pinion,
        }
    }

    /// A height or a travel of the pair, times this, is the same in the gear's own frame.
    #[inline(always)]
    pub fn sign(self) -> f64 {
        match self {
            Self::Pinion => 1.0,
            Self::Wheel => -1.0,
        }
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The wheel if `is_wheel`, and otherwise the pinion.
    #[inline(always)]
    pub fn wheel_if(is_wheel: bool) -> Self {
        if is_wheel { Self::Wheel } else { Self::Pinion }
    }
}

/// A value for the pinion, and one for the wheel.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PerGear<T> {
    pub pinion: T,
    pub wheel: T,
}

impl<T> PerGear<T> {
    #[inline(always)]
    pub const fn new(pinion: T, wheel: T) -> Self {
        Self { pinion, wheel }
    }

    /// The same value for both.
    #[inline(always)]
    pub fn both(value: T) -> Self
    where
        T: Clone,
    {
        Self::new(value.clone(), value)
    }

    #[inline(always)]
    pub fn from_fn(mut of: impl FnMut(Role) -> T) -> Self {
        Self::new(of(Role::Pinion), of(Role::Wheel))
    }

    #[inline(always)]
    pub fn try_from_fn<E>(mut of: impl FnMut(Role) -> Result<T, E>) -> Result<Self, E> {
        Ok(Self::new(of(Role::Pinion)?, of(Role::Wheel)?))
    }

    #[inline(always)]
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> PerGear<U> {
        PerGear::new(change(self.pinion), change(self.wheel))
    }

    #[inline(always)]
    pub fn each_ref(&self) -> PerGear<&T> {
        PerGear::new(&self.pinion, &self.wheel)
    }

    #[inline(always)]
    pub fn iter(&self) -> std::array::IntoIter<&T, 2> {
        self.each_ref().into_iter()
    }

    /// The pinion's value first, as the public results have them.
    #[inline(always)]
    pub fn into_array(self) -> [T; 2] {
        [self.pinion, self.wheel]
    }
}

impl PerGear<f64> {
    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.pinion + self.wheel
    }

    /// The gear that has the greater value. A tie goes to the pinion.
    #[inline(always)]
    pub fn greater(self) -> Role {
        Role::wheel_if(self.wheel > self.pinion)
    }

    #[inline(always)]
    pub fn max(self) -> f64 {
        self.pinion.max(self.wheel)
    }

    #[inline(always)]
    pub fn min(self) -> f64 {
        self.pinion.min(self.wheel)
    }
}

impl<T> From<[T; 2]> for PerGear<T> {
    #[inline(always)]
    fn from([pinion, wheel]: [T; 2]) -> Self {
        Self { pinion, wheel }
    }
}

impl<T> From<PerGear<T>> for [T; 2] {
    #[inline(always)]
    fn from(values: PerGear<T>) -> Self {
        values.into_array()
    }
}

impl<T> IntoIterator for PerGear<T> {
    type Item = T;
    type IntoIter = std::array::IntoIter<T, 2>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.into_array().into_iter()
    }
}

impl<T> Index<Role> for PerGear<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, gear: Role) -> &T {
        match gear {
            Role::Pinion => &self.pinion,
            Role::Wheel => &self.wheel,
        }
    }
}

impl<T> IndexMut<Role> for PerGear<T> {
    #[inline(always)]
    fn index_mut(&mut self, gear: Role) -> &mut T {
        match gear {
            Role::Pinion => &mut self.pinion,
            Role::Wheel => &mut self.wheel,
        }
    }
}

/// The public results, and the crate of profiles, keep the two gears' values in an array.
impl<T> Index<Role> for [T] {
    type Output = T;

    #[inline(always)]
    fn index(&self, gear: Role) -> &T {
        &self[gear as usize]
    }
}
