//! A program as one executable: a copy of the running tool, then the image, its length and a mark.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use wam_syntax::{Diagnostic, codes::UNREADABLE_FILE};

const MARK: [u8; 8] = *b"\0WAMexe\n";
const TRAILER_LENGTH: u64 = 16;

/// A copy gets another last byte, so that one that has lost its image does not take itself for the tool.
static ROLE: [u8; 24] = *b"\0wam-tools runs this as\0";

fn role() -> &'static [u8] {
    // Keeps the compiler from using the value that it knows, or making a second copy of it.
    std::hint::black_box(&ROLE)
}

/// On Linux this holds even if the file has been replaced since the process started.
fn own_executable() -> io::Result<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() { Ok(running) } else { std::env::current_exe() }
}

pub fn executable(image: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = fs::read(own_executable()?)?;
    let role = role();
    if let Some(start) = bytes.windows(role.len()).position(|window| window[1] == role[1] && window == role) {
        bytes[start + role.len() - 1] = b'P';
    }
    bytes.extend([image, &(image.len() as u64).to_le_bytes(), &MARK].concat());
    Ok(bytes)
}

/// The program that this executable is, or None if it is a plain tool.
pub fn program() -> Option<Result<Vec<u8>, Diagnostic>> {
    let lost = || {
        Diagnostic::new(UNREADABLE_FILE, "this program cannot read the image at the end of its own file")
            .help("it needs permission to read itself, and `strip` removes the image; link with `--strip` instead")
    };
    embedded_image().map(Ok).or_else(|| (role().last() != Some(&0)).then(|| Err(lost())))
}

fn embedded_image() -> Option<Vec<u8>> {
    let mut file = File::open(own_executable().ok()?).ok()?;
    let end = file.seek(SeekFrom::End(-(TRAILER_LENGTH as i64))).ok()?;
    let mut trailer = [0; TRAILER_LENGTH as usize];
    file.read_exact(&mut trailer).ok()?;
    let length = u64::from_le_bytes(trailer.strip_suffix(&MARK)?.try_into().ok()?);
    // A damaged length gives bytes that are no image, which the loader then reports.
    let mut image = Vec::new();
    file.seek(SeekFrom::Start(end.saturating_sub(length))).ok()?;
    file.take(length.min(end)).read_to_end(&mut image).ok()?;
    Some(image)
}
