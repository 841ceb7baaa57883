//! A vector whose growth is booked with the control.

use std::ops::{Deref, DerefMut};

use diam_graph::{Control, Reservation, Stop, prefer_huge_pages};

#[doc(hidden)]
#[derive(Debug)]
pub struct Booked<T> {
    items: Vec<T>,
    reservation: Reservation,
}

impl<T: Clone> Booked<T> {
    pub fn new(control: &Control) -> Result<Self, Stop> {
        Ok(Self { items: Vec::new(), reservation: control.reserve(0)? })
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Stop> {
        self.make_room(1)?;
        self.items.push(item);
        Ok(())
    }

    pub fn extend(&mut self, items: &[T]) -> Result<(), Stop> {
        self.make_room(items.len())?;
        self.items.extend_from_slice(items);
        Ok(())
    }

    /// Moves `items` to the end.
    pub fn append(&mut self, items: &mut Vec<T>) -> Result<(), Stop> {
        self.make_room(items.len())?;
        self.items.append(items);
        Ok(())
    }

    /// Much room at once is taken to be for a table that is read at random.
    pub fn resize(&mut self, length: usize, item: T) -> Result<(), Stop> {
        let more = length.saturating_sub(self.items.len());
        self.make_room(more)?;
        prefer_huge_pages(&mut self.items.spare_capacity_mut()[..more]);
        self.items.resize(length, item);
        Ok(())
    }

    pub fn truncate(&mut self, length: usize) {
        self.items.truncate(length);
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> Result<(), Stop> {
        if self.items.capacity() - self.items.len() < more { self.grow(more) } else { Ok(()) }
    }

    /// Grows by a quarter: doubling would hit a memory limit with half of it unused.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Stop> {
        let more = more.max(self.items.len() / 4).max(64);
        self.reservation.resize((self.items.len() + more).saturating_mul(size_of::<T>()))?;
        self.items.try_reserve_exact(more).map_err(|_| Stop::MemoryLimit)
    }

    /// The items, no longer booked.
    pub fn into_vec(mut self) -> Vec<T> {
        self.items.shrink_to_fit();
        self.items
    }
}

impl<T> Deref for Booked<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Booked<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> AsRef<[T]> for Booked<T> {
    fn as_ref(&self) -> &[T] {
        &self.items
    }
}
