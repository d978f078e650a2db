//! Working space that a thread reuses, so that products allocate nothing.

use std::cell::RefCell;

/// Larger buffers go back to the allocator, whose cost is nothing beside the work done in them.
const KEPT_WORDS: usize = 1 << 19;

thread_local! {
    static BUFFERS: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `len` words that hold anything. Calls may nest.
#[inline]
pub(crate) fn with_words<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let mut buffer = BUFFERS.with_borrow_mut(Vec::pop).unwrap_or_default();
    if buffer.len() < len {
        buffer = vec![0; len];
    }
    let result = work(&mut buffer[..len]);
    if buffer.len() <= KEPT_WORDS {
        BUFFERS.with_borrow_mut(|buffers| buffers.push(buffer));
    }
    result
}
