//! Writes each fuzz target's first inputs and its dictionary to `testsuite/.fuzz/corpus/`.

use std::path::Path;
use std::{fs, io};

use wam_fuzz::Reader;
use wam_fuzz::corpus::Corpus;

fn main() -> io::Result<()> {
    let corpus = Corpus::gather();
    for reader in Reader::all() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../.fuzz/corpus").join(reader.name());
        fs::create_dir_all(&folder)?;
        for (number, seed) in corpus.seeds(reader).iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed)?;
        }
        let escaped = |word: &String| String::from_iter(word.bytes().map(|byte| format!("\\x{byte:02x}")));
        let lines = corpus.words(reader).into_iter().map(|word| format!("\"{}\"\n", escaped(&word)));
        fs::write(folder.with_extension("dict"), String::from_iter(lines))?;
    }
    Ok(())
}
