//! A linked program that the verifier has accepted.

use std::fmt;

use wam_object::verify::Verified;
use wam_object::{Reported, elf};

use super::Error;

/// It can be cloned and sent to other threads, so that many machines need only one verification.
#[derive(Clone)]
pub struct Image(pub(super) Verified);

impl Image {
    /// Reads and verifies the bytes of a `.wx` file. Diagnostics call it `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Image, Error> {
        let Reported { value, diagnostics } = Verified::new(elf::read(name, bytes)?);
        value.map(Image).ok_or(Error::Refused(diagnostics))
    }
}

#[doc(hidden)]
impl From<Verified> for Image {
    fn from(module: Verified) -> Image {
        Image(module)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").finish_non_exhaustive()
    }
}
