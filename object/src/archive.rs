//! The members of an `ar` archive, in the GNU and BSD variants. The symbol index is neither needed nor trusted.

use crate::codes::BAD_ARCHIVE;
use crate::limits::MAX_MEMBER_NAME_BYTES;
use crate::{Diagnostic, Location};
use goblin::archive::MAGIC;

const THIN_MAGIC: &[u8] = b"!<thin>\n";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member<'a> {
    /// Not unique: `ar q` adds a name twice.
    pub name: &'a str,
    pub bytes: &'a [u8],
}

impl Member<'_> {
    /// `archive(member)`, as binutils and `make` name it.
    pub fn path(&self, archive: &str) -> String {
        format!("{archive}({})", self.name)
    }
}

pub fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || bytes.starts_with(THIN_MAGIC)
}

/// The members of the archive called `name`, in order, without its index and its table of long names.
pub fn members<'a>(name: &str, bytes: &'a [u8]) -> Result<Vec<Member<'a>>, Diagnostic> {
    let (members, fault) = inspect(name, bytes);
    fault.map_or(Ok(members), Err)
}

/// The members up to the first fault, and that fault. A member that is cut short is given as far as it goes.
pub fn inspect<'a>(name: &str, bytes: &'a [u8]) -> (Vec<Member<'a>>, Option<Diagnostic>) {
    let mut members = Vec::new();
    let fault = collect(bytes, &mut members).err().map(|message| {
        Diagnostic::new(BAD_ARCHIVE, message).at(Location::file(name)).help("make the archive again with `ar rcs`")
    });
    (members, fault)
}

fn collect<'a>(bytes: &'a [u8], members: &mut Vec<Member<'a>>) -> Result<(), String> {
    if bytes.starts_with(THIN_MAGIC) {
        return Err("this is a thin archive, which only names its members".into());
    }
    if !bytes.starts_with(MAGIC) {
        return Err("this is not an archive".into());
    }
    let mut long_names: &[u8] = &[];
    let mut offset = MAGIC.len();
    while offset < bytes.len() {
        let start = offset;
        let malformed = || format!("the header of the member at byte {start} is malformed or cut short");
        let header = goblin::archive::Member::parse(bytes, &mut offset).map_err(|_| malformed())?;
        let rest = bytes.get(offset..).ok_or_else(malformed)?;
        let contents = rest.get(..header.size()).unwrap_or(rest);
        match header.raw_name().trim_end() {
            "/" | "/SYM64/" => {}
            "//" => long_names = contents,
            _ if header.extended_name().starts_with("__.SYMDEF") => {}
            raw => {
                let name = raw.strip_prefix('/').map_or(Some(header.extended_name()), |at| long_name(long_names, at));
                members.push(Member { name: name.ok_or_else(malformed)?, bytes: contents });
            }
        }
        if contents.len() < header.size() {
            return Err(format!("the archive is cut short inside the member at byte {start}"));
        }
        offset = (offset + contents.len()).next_multiple_of(2);
    }
    Ok(())
}

fn long_name<'a>(table: &'a [u8], offset: &str) -> Option<&'a str> {
    let rest = table.get(offset.parse().ok()?..)?;
    let length = rest.iter().take(MAX_MEMBER_NAME_BYTES).position(|&byte| byte == b'\n' || byte == 0)?;
    Some(str::from_utf8(&rest[..length]).ok()?.trim_end_matches('/'))
}
