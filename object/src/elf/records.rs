//! The records that sections are made of, each described once for reading and writing.

use crate::{Flags, Linkage, Machine, Phase, Place};
use binrw::{BinRead, BinWrite, binrw};
use std::io::{self, Cursor, Seek, SeekFrom, Write};

/// The whole of `.note.wam`: an `NT_VERSION` note owned by `WAM`.
#[binrw]
#[brw(magic = b"\x04\0\0\0\x08\0\0\0\x01\0\0\0WAM\0")]
pub struct Note {
    pub version: u32,
    pub checksum: u32,
}

impl Note {
    pub const SIZE: usize = 24;

    /// The CRC-32 of a file whose note starts at `note`, with the checksum itself taken as zero.
    pub fn checksum(file: &[u8], note: usize) -> u32 {
        let end = note + Note::SIZE;
        let mut hasher = crc32fast::Hasher::new();
        for part in [&file[..end - 4], &[0; 4], &file[end..]] {
            hasher.update(part);
        }
        hasher.finalize()
    }
}

#[binrw]
pub struct FunctorRecord {
    pub name: u32,
    pub arity: u32,
}

/// The byte before each constant's value.
pub mod constant_tag {
    pub const ATOM: u8 = 0;
    pub const INTEGER: u8 = 1;
    pub const FLOAT: u8 = 2;
    pub const BIG_INTEGER: u8 = 3;
}

/// Part of a section.
#[binrw]
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Extent {
    pub offset: u32,
    pub size: u32,
}

#[binrw]
pub struct PredicateRecord {
    pub module: u32,
    pub functor: u32,
    pub linkage: u8,
    pub machine: u8,
    pub flags: u16,
    pub meta_arguments: u32,
    /// In `.text`.
    pub code: Extent,
}

/// The numbers that files give these choices are their positions here.
pub const LINKAGES: [Linkage; 5] =
    [Linkage::Import, Linkage::QualifiedImport, Linkage::Local, Linkage::Private, Linkage::Exported];
pub const MACHINES: [Machine; 4] = Machine::ALL;
/// None stands for the entry.
pub const PHASES: [Option<Phase>; 3] = [Some(Phase::Declaration), Some(Phase::Goal), None];

pub fn number_of<T: PartialEq>(choices: &[T], choice: T) -> u8 {
    choices.iter().position(|known| *known == choice).expect("every choice has a number") as u8
}

/// The bit of [`PredicateRecord::flags`] that tells empty code from none.
pub const HAS_CODE: u16 = 1 << 15;

macro_rules! flag_bits {
    ($($flag:ident = $bit:literal),*) => {
        pub const KNOWN_FLAGS: u16 = HAS_CODE $(| 1 << $bit)*;

        pub fn flags_to_bits(Flags { $($flag),* }: Flags) -> u16 {
            0 $(| u16::from($flag) << $bit)*
        }

        pub fn flags_from_bits(bits: u16) -> Flags {
            Flags { $($flag: bits >> $bit & 1 != 0),* }
        }
    };
}

flag_bits!(dynamic = 0, multifile = 1, public = 2, weak = 3, keep = 4, auxiliary = 5);

#[binrw]
pub struct InitRecord {
    pub phase: u32,
    pub predicate: u32,
}

/// Followed by its nodes.
#[binrw]
pub struct ClauseRecord {
    pub predicate: u32,
    pub nodes: u32,
}

#[binrw]
pub struct NodeRecord {
    pub tag: u8,
    pub value: u32,
}

impl NodeRecord {
    pub const SIZE: usize = 5;
    pub const VARIABLE: u8 = 0;
    pub const CONSTANT: u8 = 1;
    pub const COMPOUND: u8 = 2;
}

#[binrw]
pub struct PlaceRecord {
    pub file: u32,
    pub line: u32,
    pub column: u32,
}

impl From<Place> for PlaceRecord {
    fn from(Place { file, line, column }: Place) -> Self {
        PlaceRecord { file, line, column }
    }
}

impl From<PlaceRecord> for Place {
    fn from(PlaceRecord { file, line, column }: PlaceRecord) -> Self {
        Place { file, line, column }
    }
}

#[binrw]
pub struct LineRecord {
    pub instruction: u32,
    pub place: PlaceRecord,
}

impl LineRecord {
    pub const SIZE: usize = 16;
}

/// `Elf64_Rela`.
#[binrw]
#[derive(PartialEq, Eq)]
pub struct RelocationRecord {
    pub offset: u64,
    pub kind: u32,
    pub symbol: u32,
    pub addend: u64,
}

/// `Elf64_Sym`.
#[derive(BinWrite, Default)]
pub struct SymbolRecord {
    pub name: u32,
    pub info: u8,
    pub visibility: u8,
    pub section: u16,
    pub value: u64,
    pub size: u64,
}

/// `Elf64_Ehdr`, for a little-endian file without program headers.
#[derive(BinWrite)]
#[bw(magic = b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0")]
pub struct FileHeader {
    pub kind: u16,
    pub machine: u16,
    #[bw(pad_after = 16)]
    pub elf_version: u32,
    #[bw(pad_after = 4)]
    pub section_headers: u64,
    #[bw(pad_after = 4)]
    pub header_size: u16,
    pub section_header_size: u16,
    pub section_count: u16,
    pub names_section: u16,
}

/// `Elf64_Shdr`, with no address.
#[derive(BinWrite, Default)]
pub struct SectionHeader {
    pub name: u32,
    pub sh_type: u32,
    #[bw(pad_after = 8)]
    pub flags: u64,
    pub offset: u64,
    pub size: u64,
    pub link: u32,
    pub info: u32,
    pub align: u64,
    pub entry_size: u64,
}

/// Appends records to a buffer.
pub trait Output {
    fn put<T: for<'a> BinWrite<Args<'a> = ()>>(&mut self, record: T);
    /// A length, then the bytes.
    fn put_counted(&mut self, bytes: &[u8]);
}

impl Output for Vec<u8> {
    fn put<T: for<'a> BinWrite<Args<'a> = ()>>(&mut self, record: T) {
        record.write_le(&mut Appender(self)).expect("memory accepts every write");
    }

    fn put_counted(&mut self, bytes: &[u8]) {
        self.put(bytes.len() as u32);
        self.extend_from_slice(bytes);
    }
}

/// Writes only at the end of a buffer, which makes a field a single store.
struct Appender<'a>(&'a mut Vec<u8>);

impl Write for Appender<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    #[inline(always)]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Appender<'_> {
    #[inline(always)]
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        if to == SeekFrom::Current(0) { Ok(self.0.len() as u64) } else { Err(io::ErrorKind::NotSeekable.into()) }
    }
}

/// Takes records from the front of a section. None means that they are cut short.
pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    #[inline]
    pub fn take<T: for<'b> BinRead<Args<'b> = ()>>(&mut self) -> Option<T> {
        let mut cursor = Cursor::new(self.0);
        let record = T::read_le(&mut cursor).ok()?;
        self.0 = &self.0[cursor.position() as usize..];
        Some(record)
    }

    pub fn take_counted(&mut self) -> Option<&'a [u8]> {
        let length = self.take::<u32>()?;
        self.0.split_off(..length as usize)
    }

    /// Allocates only once it knows that `count` records of `size` bytes are there.
    pub fn take_many<T>(&mut self, count: u32, size: usize, take: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if count as usize > self.0.len() / size {
            return None;
        }
        let mut items = Vec::with_capacity(count as usize);
        for _ in 0..count {
            items.push(take(self)?);
        }
        Some(items)
    }
}
