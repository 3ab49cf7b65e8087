//! Writes the corpus to a folder, for a second checker or a fuzzer:
//!
//! ```text
//! cargo run --release -p sharpbound-tests --example write-corpus FOLDER
//! ```

mod corpus;

fn main() -> std::io::Result<()> {
    let folder = std::env::args_os().nth(1).ok_or(std::io::Error::other("name a folder"))?;
    corpus::write(folder.as_ref())
}
