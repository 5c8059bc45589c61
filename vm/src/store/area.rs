//! A stretch of address space whose pages cost nothing until they are touched, so that stacks never move.

use super::Cell;
use std::io;

const HUGE_PAGE: usize = 2 << 20;

#[derive(Debug)]
pub struct Area {
    base: *mut u8,
    bytes: usize,
}

impl Area {
    pub fn reserve(bytes: usize) -> io::Result<Area> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a new anonymous mapping overlaps nothing.
        let base = unsafe { libc::mmap(std::ptr::null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        if base == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        Ok(Area { base: base.cast(), bytes })
    }

    pub fn base(&self) -> *mut Cell {
        self.base.cast()
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Large pages spare a growing program most of its page faults. Small programs never reach them.
    pub fn prefer_huge_pages(&self) {
        #[cfg(target_os = "linux")]
        self.advise(HUGE_PAGE / 2, libc::MADV_HUGEPAGE);
    }

    /// Gives back the pages past `offset`, whose contents are no longer needed.
    pub(super) fn release_from(&self, offset: usize) {
        self.advise(offset, libc::MADV_DONTNEED);
    }

    fn advise(&self, offset: usize, advice: libc::c_int) {
        let start = (self.base as usize + offset).next_multiple_of(HUGE_PAGE);
        if let Some(length) = (self.base as usize + self.bytes).checked_sub(start) {
            // SAFETY: the range lies in this mapping. Advice that the system refuses loses nothing.
            unsafe { libc::madvise(start as *mut _, length, advice) };
        }
    }
}

impl Drop for Area {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made.
        unsafe { libc::munmap(self.base.cast(), self.bytes) };
    }
}
