//! The space for native code. No page of it is ever writable and executable at once.

use crate::store::Area;
use crate::store::host;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// All of it must be within reach of a relative jump.
const SIZE: usize = 512 << 20;
/// Where address space is rationed, code takes at most one part in this many.
const SHARES: usize = 16;
const ALIGNMENT: usize = 32;
/// Writes this near each other share one change of protection, which costs more than the pages between them.
const NEAR: usize = 128 << 10;

pub struct CodeSpace {
    area: Area,
    used: usize,
    page: usize,
    /// Freed blocks by their size, which is a power of two.
    free: FxHashMap<usize, Vec<usize>>,
}

impl CodeSpace {
    pub fn new() -> Option<CodeSpace> {
        let area = Area::reserve(host::address_space().map_or(SIZE, |all| SIZE.min(all / SHARES))).ok()?;
        // SAFETY: it only reads a setting.
        let page = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
        Some(CodeSpace { area, used: 0, page, free: FxHashMap::default() })
    }

    pub fn next_address(&self) -> usize {
        self.area.base() as usize + self.used
    }

    pub fn allocate(&mut self, bytes: usize, may_be_freed: bool) -> Option<Range<usize>> {
        let size = if may_be_freed { bytes.next_power_of_two() } else { bytes }.next_multiple_of(ALIGNMENT);
        let start = self.free.get_mut(&size).and_then(Vec::pop).or_else(|| {
            let start = self.next_address();
            self.used = Some(self.used + size).filter(|&used| used <= self.area.bytes())?;
            Some(start)
        })?;
        Some(start..start + size)
    }

    pub fn free(&mut self, block: Range<usize>) {
        self.free.entry(block.len()).or_default().push(block.start);
    }

    /// Puts each run of bytes at its address, inside an allocated block, and leaves it executable.
    pub fn write(&mut self, writes: &mut [(usize, &[u8])]) -> Option<()> {
        writes.sort_unstable_by_key(|&(address, _)| address);
        for group in writes.chunk_by(|one, next| next.0 - one.0 < NEAR) {
            let ((first, _), (last, bytes)) = (group.first()?, group.last()?);
            let pages = first - first % self.page..last + bytes.len();
            self.protect(&pages, libc::PROT_READ | libc::PROT_WRITE)?;
            for &(address, bytes) in group {
                // SAFETY: the block is ours and writable, and none of this machine's code runs meanwhile.
                unsafe { (address as *mut u8).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
            }
            self.protect(&pages, libc::PROT_READ | libc::PROT_EXEC)?;
        }
        Some(())
    }

    fn protect(&self, pages: &Range<usize>, protection: libc::c_int) -> Option<()> {
        // SAFETY: the pages lie in our own mapping.
        (unsafe { libc::mprotect(pages.start as *mut _, pages.len(), protection) } == 0).then_some(())
    }
}
