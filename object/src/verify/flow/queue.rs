//! A priority queue that needs no memory while it holds one item, as it does along straight code.

use std::collections::BinaryHeap;

/// Gives the greatest item first.
pub struct Queue<T> {
    /// If there is one, no item of `rest` is greater.
    greatest: Option<T>,
    rest: BinaryHeap<T>,
}

impl<T: Ord + Copy> Queue<T> {
    pub fn new() -> Self {
        Queue { greatest: None, rest: BinaryHeap::new() }
    }

    pub fn push(&mut self, item: T) {
        if self.greatest.as_ref().or(self.rest.peek()).is_some_and(|&top| item < top) {
            self.rest.push(item);
        } else if let Some(lesser) = self.greatest.replace(item) {
            self.rest.push(lesser);
        }
    }

    pub fn pop(&mut self) -> Option<T> {
        self.greatest.take().or_else(|| self.rest.pop())
    }
}

#[cfg(test)]
mod tests {
    use super::Queue;

    #[test]
    fn gives_the_greatest_first_however_pushes_and_pops_mix() {
        let mut queue = Queue::new();
        [3, 7, 5].into_iter().for_each(|item| queue.push(item));
        assert_eq!(queue.pop(), Some(7));
        [4, 9, 1].into_iter().for_each(|item| queue.push(item));
        assert_eq!(std::iter::from_fn(|| queue.pop()).collect::<Vec<_>>(), [9, 5, 4, 3, 1]);
    }
}
