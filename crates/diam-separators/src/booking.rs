//! Booking the memory of lists that are many, and mostly small.

use diam_graph::{Control, Reservation, Stop};

/// Smaller allocations go unbooked: there are millions, and a thread holds only a few at a time.
const SMALLEST_BOOKING: usize = 1 << 14;

/// Memory that is booked once it is large enough to matter.
#[derive(Default)]
pub(crate) struct Booking(Option<Reservation>);

impl Booking {
    pub fn new(bytes: usize, control: &Control) -> Result<Self, Stop> {
        let mut booking = Self::default();
        booking.resize(bytes, control).map(|()| booking)
    }

    /// Makes room for `more` items in the list that this is the booking of.
    pub fn grow<T>(
        &mut self,
        list: &mut Vec<T>,
        more: usize,
        control: &Control,
    ) -> Result<(), Stop> {
        if list.len() + more > list.capacity() {
            let capacity = (list.len() + more).max(2 * list.capacity());
            self.resize(capacity * size_of::<T>(), control)?;
            list.reserve_exact(capacity - list.len());
        }
        Ok(())
    }

    fn resize(&mut self, bytes: usize, control: &Control) -> Result<(), Stop> {
        match &mut self.0 {
            Some(reservation) => reservation.resize(bytes)?,
            None if bytes >= SMALLEST_BOOKING => self.0 = Some(control.reserve(bytes)?),
            None => {}
        }
        Ok(())
    }
}
