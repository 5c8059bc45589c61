//! Clocks and statistics.

use crate::builtins::options::{Names, choice};
use crate::builtins::{Runtime, builtins};
use crate::store::{Cell, Error, ErrorKind, Result, Stop, Store, host};
use std::time::{Duration, Instant, SystemTime};

builtins! {
    "$statistic" / 2 => statistic;
    /// `user_time(?Milliseconds)` gives the processor time spent in the program.
    "user_time" / 1 => |runtime, [time]| read(runtime, Clock::User, time);
    /// `system_time(?Milliseconds)` gives the processor time spent in the operating system.
    "system_time" / 1 => |runtime, [time]| read(runtime, Clock::System, time);
    /// `cpu_time(?Milliseconds)` gives the sum of both.
    "cpu_time" / 1 => |runtime, [time]| read(runtime, Clock::Cpu, time);
    /// `real_time(?Milliseconds)` gives the time since the start.
    "real_time" / 1 => |runtime, [time]| read(runtime, Clock::Real, time);
    /// `get_time(-Seconds)` gives the time since 1970 as a float.
    "get_time" / 1 => get_time;
    /// `date_time(?Date)` gives the local time as `dt(Year, Month, Day, Hour, Minute, Second)`.
    "date_time" / 1 => date_time;
    /// `sleep(+Seconds)` waits.
    "sleep" / 1 => sleep;
}

/// How long a sleep may take to notice an interrupt.
const NAP: Duration = Duration::from_millis(50);

#[derive(Clone, Copy)]
pub enum Clock {
    User,
    System,
    Cpu,
    Real,
}

pub struct Clocks {
    start: Instant,
    /// What `statistics/2` last gave for each clock.
    last: [i64; Clock::Real as usize + 1],
}

impl Default for Clocks {
    fn default() -> Clocks {
        Clocks { start: Instant::now(), last: Default::default() }
    }
}

impl Clocks {
    pub fn milliseconds(&self, clock: Clock) -> i64 {
        let time = match clock {
            Clock::User => host::processor_times()[0],
            Clock::System => host::processor_times()[1],
            Clock::Cpu => host::processor_times().into_iter().sum(),
            Clock::Real => self.start.elapsed(),
        };
        time.as_millis() as i64
    }
}

#[derive(Clone, Copy)]
enum Statistic {
    Time(Clock),
    CpuSeconds,
    Bytes(fn(&Store) -> usize),
    Atoms,
    Collections,
}

const STATISTICS: Names<Statistic> = &[
    ("user_time", Statistic::Time(Clock::User)),
    ("runtime", Statistic::Time(Clock::User)),
    ("system_time", Statistic::Time(Clock::System)),
    ("cpu_time", Statistic::Time(Clock::Cpu)),
    ("cputime", Statistic::CpuSeconds),
    ("real_time", Statistic::Time(Clock::Real)),
    ("walltime", Statistic::Time(Clock::Real)),
    ("local_stack", Statistic::Bytes(Store::stack_bytes)),
    ("global_stack", Statistic::Bytes(Store::heap_bytes)),
    ("trail_stack", Statistic::Bytes(Store::trail_bytes)),
    ("memory", Statistic::Bytes(Store::used_bytes)),
    ("atoms", Statistic::Atoms),
    ("garbage_collection", Statistic::Collections),
];

/// `statistics/2` for a known key. For an unbound one it lists the keys.
fn statistic(runtime: &mut Runtime, [key, value]: [Cell; 2]) -> Result<bool> {
    let Runtime { store, clocks, statistics, .. } = runtime;
    if key.is_var() {
        let keys: Vec<Cell> = STATISTICS.iter().map(|(name, _)| store.atom_cell(name)).collect();
        let keys = store.list(keys, Cell::NIL)?;
        return Ok(store.unify(value, keys));
    }
    let pair = match choice(store, STATISTICS, key).ok_or_else(|| Error::domain("statistics_key", key))? {
        Statistic::Time(clock) => {
            let now = clocks.milliseconds(clock);
            [now, now - std::mem::replace(&mut clocks.last[clock as usize], now)]
        }
        Statistic::CpuSeconds => {
            let seconds = store.float(host::processor_times().into_iter().sum::<Duration>().as_secs_f64())?;
            return Ok(store.unify(value, seconds));
        }
        Statistic::Bytes(used) => [used(store) as i64, store.free_bytes() as i64],
        Statistic::Atoms => [store.atoms.count() as i64, i64::from(u32::MAX) - store.atoms.count() as i64],
        Statistic::Collections => [statistics.collections as i64, statistics.collection_time.as_millis() as i64],
    };
    let pair = store.list(pair.map(Cell::int), Cell::NIL)?;
    Ok(store.unify(value, pair))
}

fn read(runtime: &mut Runtime, clock: Clock, time: Cell) -> Result<bool> {
    runtime.unify_integer(time, runtime.clocks.milliseconds(clock))
}

pub(super) fn since_epoch() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

fn get_time(runtime: &mut Runtime, [time]: [Cell; 1]) -> Result<bool> {
    let now = runtime.store.float(since_epoch().as_secs_f64())?;
    Ok(runtime.store.unify(time, now))
}

/// `dt/6` for a time in seconds since 1970.
pub(super) fn date(store: &mut Store, seconds: i64) -> Result<Cell> {
    store.named("dt", &host::local_time(seconds).map(Cell::int))
}

fn date_time(runtime: &mut Runtime, [result]: [Cell; 1]) -> Result<bool> {
    let now = date(&mut runtime.store, since_epoch().as_secs() as i64)?;
    Ok(runtime.store.unify(result, now))
}

fn sleep(runtime: &mut Runtime, [time]: [Cell; 1]) -> Result<bool> {
    runtime.leave_sandbox(time)?;
    let seconds = super::real(time)?;
    if seconds < 0.0 {
        return Err(Error::domain("not_less_than_zero", time));
    }
    let (start, length) = (Instant::now(), Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    runtime.flush_standard()?;
    while let Some(left) = length.checked_sub(start.elapsed()) {
        if runtime.store.interrupt().take() {
            return Err(ErrorKind::Stop(Stop::Interrupted).into());
        }
        std::thread::sleep(left.min(NAP));
    }
    Ok(true)
}
