//! `sharpbound code`: an upper bound on the size of spherical codes.

use std::io::{self, Write};
use std::path::PathBuf;

use sharpbound_check::exact::{Field, Number};
use sharpbound_check::limits;

use super::code_file::CodeFile;
use super::degree::ProgramOptions;
use super::proving::Proving;
use crate::claims::Degree;
use crate::claims::code::CodeRequest;
use crate::error::{Error, Result};
use crate::input;
use crate::run::output;

/// Bound the number of unit vectors whose inner products are at most a cosine
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sharpbound code --dim 20 --cos 1/15 -o gewirtz.sbc\n  \
    sharpbound code --dim 8 --cos 1/2 --degree none -o e8.sbc\n  \
    sharpbound code --from points.txt -o optimal.sbc")]
pub(super) struct Arguments {
    /// The dimension of the space that holds the sphere
    #[arg(long, value_name = "N", required_unless_present = "from")]
    dim: Option<u32>,
    /// The greatest inner product, exactly: 1/15, 0.25, 1/(sqrt(8)+1), root(7x^3-4x^2-2x+1, 0.4)
    #[arg(long, value_name = "X", allow_hyphen_values = true, required_unless_present = "from")]
    cos: Option<String>,
    /// Take the dimension and the cosine from these coordinates, and try to prove them optimal
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// Insist on a sharp bound of this many points
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..))]
    points: Option<u64>,
    /// Add Delsarte's terms up to this degree [default: none with --degree D, else chosen]
    #[arg(long, value_name = "K", value_parser = two_point_degree)]
    two_point_degree: Option<usize>,
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    proving: Proving,
    /// Work in the field that this number generates with the cosine [default: found unaided]
    #[arg(long, value_name = "X", allow_hyphen_values = true, help_heading = "Overrides")]
    #[arg(requires = "cos")]
    field: Option<String>,
}

fn two_point_degree(text: &str) -> Result<usize, String> {
    let degree = text.parse().ok().filter(|degree| *degree <= limits::DEGREE);
    let degree = degree.or(text.eq_ignore_ascii_case("none").then_some(0));
    degree.ok_or(format!("it must be `none` or a whole number up to {}", limits::DEGREE))
}

/// Reads `--cos`, in a field that also holds `--field`.
pub(super) fn cosine(cos: &str, field: Option<&str>) -> Result<(Field, Number)> {
    let (field, mut numbers) = input::numbers(&[cos].into_iter().chain(field).collect::<Vec<_>>())?;
    let value = numbers.swap_remove(0);
    if value <= Number::from(-1) || value >= Number::from(1) {
        return Err(Error::Input("--cos must lie strictly between -1 and 1".into()));
    }
    if let Some(simple) = input::simple_neighbour(cos) {
        let _ = writeln!(
            io::stderr(),
            "hint: --cos is taken as typed; if you mean {simple}, write that"
        );
    }
    Ok((field, value))
}

impl Arguments {
    fn degree(&self, dim: u32) -> Result<Degree> {
        match (dim, self.program.degree()) {
            (..2, _) => Err(Error::Input("--dim must be at least 2".into())),
            (2, Degree::Fixed(_)) => Err(Error::Input(
                "a three-point bound needs --dim 3 or more; use --degree none".into(),
            )),
            (2, _) | (_, Degree::None) if self.two_point_degree == Some(0) => {
                Err(Error::Input("a two-point bound needs --two-point-degree 1 or more".into()))
            }
            (2, _) => Ok(Degree::None),
            (_, degree) => Ok(degree),
        }
    }

    /// The problem, and the file that posed it.
    fn request(&self) -> Result<(CodeRequest, Option<CodeFile<'_>>)> {
        let given = self.cos.as_ref().map(|cos| cosine(cos, self.field.as_deref())).transpose()?;
        let (dim, (field, cos), file) = match (&self.from, self.dim, given) {
            (Some(path), dim, given) => {
                let file = CodeFile::read(path, dim, given)?;
                (file.dim, (file.field.clone(), file.cos.clone()), Some(file))
            }
            (None, Some(dim), Some(given)) => (dim, given, None),
            _ => return Err(Error::Input("give --dim and --cos, or --from".into())),
        };
        let Self { points, two_point_degree, .. } = *self;
        let (degree, code) = (self.degree(dim)?, file.as_ref().and_then(|file| file.code.clone()));
        Ok((CodeRequest { field, dim, cos, degree, two_point_degree, points, code }, file))
    }

    pub(super) fn run(self) -> Result<()> {
        let (request, file) = self.request()?;
        self.program.ensure_writable()?;
        let files = [self.program.export_sdpa.as_deref(), self.from.as_deref()];
        let theorem = self.proving.run(&request.describe(), &files, |session| {
            file.iter().for_each(|file| session.note(&file.summary()));
            let model = request.choose_model(session)?;
            let program = || model.program(&request.field);
            self.program.export(&model.size(), program, &1.into(), session)?;
            request.prove(&model, session)
        })?;
        file.map_or(Ok(()), |file| output::print(&file.standing(&theorem)))
    }
}
