//! A program as one executable: a copy of the running tool, then the image, its length and a mark.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

const MARK: [u8; 8] = *b"\0WAMexe\n";
const TRAILER_LENGTH: u64 = 16;

/// On Linux this holds even if the file has been replaced since the process started.
fn own_executable() -> io::Result<PathBuf> {
    let running = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() { Ok(running) } else { std::env::current_exe() }
}

pub fn executable(image: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = fs::read(own_executable()?)?;
    bytes.extend([image, &(image.len() as u64).to_le_bytes(), &MARK].concat());
    Ok(bytes)
}

/// The image at the end of this executable. A plain tool learns that it has none from one short read.
pub fn embedded_image() -> Option<Vec<u8>> {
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
