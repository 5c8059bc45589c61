//! Sizes tables from the first part of their input. A large table that grows by doubling touches twice its memory.

/// A smaller input is not worth a forecast.
const SMALLEST_INPUT: usize = 1 << 16;
/// The sample is this share of the input.
const PARTS: usize = 16;
/// Bounds what an input can claim by starting dense and going on empty.
const MOST_ROWS: usize = 1 << 22;

/// Waits for enough of an input to be read.
pub struct Forecast {
    size: usize,
    due: usize,
}

/// How an input's rest compares with what has been read of it.
#[derive(Clone, Copy)]
pub struct Outlook {
    read: usize,
    unread: usize,
}

impl Forecast {
    pub fn new(size: usize) -> Forecast {
        Forecast { size, due: if size < SMALLEST_INPUT { usize::MAX } else { size / PARTS } }
    }

    /// Gives an outlook once, when `read` first passes the sample.
    #[inline]
    pub fn at(&mut self, read: usize) -> Option<Outlook> {
        (read >= self.due).then(|| {
            self.due = usize::MAX;
            Outlook { read, unread: self.size - read }
        })
    }
}

impl Outlook {
    /// How many rows are likely to follow `rows`, with an eighth to spare.
    pub fn more(self, rows: usize) -> usize {
        let likely = (rows as u64 * self.unread as u64 / self.read as u64).min(MOST_ROWS as u64) as usize;
        likely + likely / 8
    }

    pub fn reserve<T>(self, table: &mut Vec<T>) {
        table.reserve(self.more(table.len()));
    }
}

#[test]
fn a_large_input_gets_one_bounded_forecast() {
    let mut forecast = Forecast::new(1_000_000);
    assert!(forecast.at(1_000).is_none());
    let outlook = forecast.at(200_000).unwrap();
    assert_eq!(outlook.more(200), 800 + 100);
    assert_eq!(outlook.more(1 << 24), MOST_ROWS + MOST_ROWS / 8);
    assert!(forecast.at(300_000).is_none());
    assert!(Forecast::new(100).at(100).is_none());
}
