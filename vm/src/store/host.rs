//! The few questions to the operating system that the standard library cannot ask.

use std::ffi::CString;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::Duration;

/// What the process has spent in its own code, and in the system.
pub fn processor_times() -> [Duration; 2] {
    // SAFETY: the record is plain numbers, and the call only fills it.
    let usage = unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime].map(|time| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000))
}

/// The limit on the bytes of address space, if there is one.
pub fn address_space() -> Option<usize> {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the call only fills the record.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as usize)
}

/// Year, month, day, hour, minute and second, for a time in seconds since 1970.
pub fn local_time(seconds: i64) -> [i64; 6] {
    // SAFETY: zero is valid for each field, and the call only fills the record.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::localtime_r(&(seconds as _), &mut time);
        time
    };
    [time.tm_year + 1900, time.tm_mon + 1, time.tm_mday, time.tm_hour, time.tm_min, time.tm_sec].map(i64::from)
}

/// Whether the process may use a file as `mode` says, which is one of `libc::R_OK` and its kin.
pub fn may_access(path: &Path, mode: libc::c_int) -> bool {
    // SAFETY: the string outlives the call.
    CString::new(path.as_os_str().as_bytes()).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), mode) == 0 })
}
