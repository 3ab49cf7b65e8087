//! `sharpbound construct`: the coordinates of a known code.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::codes::{self, Construction, Coordinates};
use crate::error::Result;
use crate::run::output;

/// Write the coordinates of a known code, a point a line
#[derive(clap::Args)]
#[command(after_help = "Example:\n  sharpbound construct gewirtz --digits 50 -o gewirtz.txt")]
pub(super) struct Arguments {
    /// The code's name
    #[arg(required_unless_present = "list")]
    name: Option<String>,
    /// List the names
    #[arg(long, exclusive = true)]
    list: bool,
    /// Decimal places of each coordinate
    #[arg(long, value_name = "N", default_value_t = 30)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000))]
    digits: u32,
    /// The file to write [default: stdout]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub(super) fn run(self) -> Result<()> {
        let Some(name) = &self.name else { return output::print(&codes::listing()) };
        let construction = Construction::named(name)?;
        self.output.as_deref().map(output::ensure_writable).transpose()?;
        let count = construction.points * u64::from(construction.dim);
        let gigabytes = count * (u64::from(self.digits) + 4) / 1_000_000_000;
        if gigabytes > 0 {
            let _ = writeln!(io::stderr(), "writing {count} coordinates, about {gigabytes} GB");
        }
        let coordinates = construction.coordinates(Coordinates::bits_for(self.digits))?;
        let write = |out: &mut dyn Write| coordinates.write(self.digits, out);
        match &self.output {
            Some(path) => output::stream_atomically(path, write),
            None => output::stream(write),
        }
    }
}
