//! Installs skelhint in each documented way, outside the checkout, and hints a font with the result.
//!
//! It needs git, and Python with venv and pip. The git route installs the last commit.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{fs, io};

use clap::{Parser, ValueEnum};

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");
const UNHINTED_FONT: &str = "samples/SkelSans-Regular.ttf";
const CRATE: &str = concat!(env!("CARGO_PKG_NAME"), "-", env!("CARGO_PKG_VERSION"));
const PYTHON_USE: &str = "
import pathlib, sys, skelhint
from skelhint.ttfautohint import ttfautohint
font = pathlib.Path(sys.argv[1]).read_bytes()
assert b'fpgm' not in font
assert b'fpgm' in skelhint.hint(font, y_only=True).font
assert b'fpgm' in ttfautohint(in_buffer=font, no_info=True, increase_x_height=13)
assert (pathlib.Path(skelhint.__file__).parent / 'py.typed').exists()
";

#[derive(Parser)]
struct Arguments {
    /// The ways to try [default: all]
    routes: Vec<Route>,
    /// Where cargo builds; the routes share it, so that dependencies compile once
    #[arg(long, default_value = "target/install-check")]
    target_dir: PathBuf,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Route {
    /// cargo install --git
    Git,
    /// cargo package, then cargo install
    Crate,
    /// pip wheel, then pip install; the module is tried too
    Wheel,
}

/// A folder outside the checkout, in which commands run.
struct Scratch<'a> {
    folder: &'a Path,
    target: &'a Path,
}

fn main() -> io::Result<ExitCode> {
    let Arguments { routes, target_dir } = Arguments::parse();
    let target = std::path::absolute(target_dir)?;
    let mut status = ExitCode::SUCCESS;
    for route in if routes.is_empty() { Route::value_variants() } else { &routes } {
        let folder = tempfile::tempdir()?;
        let scratch = Scratch { folder: folder.path(), target: &target };
        let program = match route {
            Route::Git => scratch.cargo_install(&["--git", &format!("file://{CHECKOUT}"), "skelhint"]),
            Route::Crate => scratch.install_crate(),
            Route::Wheel => scratch.install_wheel(),
        };
        match program.and_then(|program| scratch.hint_with(&program)) {
            Ok(count) => println!("{route:?}: installed, and hinted {count} glyphs"),
            Err(cause) => {
                println!("{route:?}: FAILED: {cause}");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

impl Scratch<'_> {
    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.folder).env("CARGO_TARGET_DIR", self.target);
        command
    }

    fn cargo_install(&self, source: &[&str]) -> io::Result<PathBuf> {
        run(self.command("cargo").args(["install", "--locked", "--root", "root"]).args(source))?;
        Ok(self.folder.join("root/bin/skelhint"))
    }

    fn install_crate(&self) -> io::Result<PathBuf> {
        // Installing it is the verification.
        run(self.command("cargo").current_dir(CHECKOUT).args([
            "package",
            "--locked",
            "--no-verify",
            "--allow-dirty",
        ]))?;
        run(self.command("tar").arg("-xmf").arg(self.target.join(format!("package/{CRATE}.crate"))))?;
        self.cargo_install(&["--path", CRATE])
    }

    fn install_wheel(&self) -> io::Result<PathBuf> {
        let programs = self.folder.join("venv/bin");
        run(self.command("python3").args(["-m", "venv", "venv"]))?;
        let pip = || self.command(programs.join("pip"));
        run(pip().args(["wheel", "--no-deps", "--wheel-dir", "wheels", CHECKOUT]))?;
        run(pip().args(["install", "--no-index", "--find-links", "wheels", "skelhint"]))?;
        let font = Path::new(CHECKOUT).join(UNHINTED_FONT);
        run(self.command(programs.join("python")).args(["-c", PYTHON_USE]).arg(font))?;
        Ok(programs.join("skelhint"))
    }

    /// The number of glyphs that have instructions in the font that the program wrote.
    fn hint_with(&self, program: &Path) -> io::Result<usize> {
        fs::copy(Path::new(CHECKOUT).join(UNHINTED_FONT), self.folder.join("in.ttf"))?;
        run(self.command(program).args(["hint", "in.ttf", "-o", "out.ttf"]))?;
        let count = instructed_glyphs(&fs::read(self.folder.join("out.ttf"))?).map_err(io::Error::other)?;
        if count == 0 { Err(io::Error::other("its output has no instructions")) } else { Ok(count) }
    }
}

fn instructed_glyphs(font: &[u8]) -> Result<usize, read_fonts::ReadError> {
    use read_fonts::TableProvider;
    use read_fonts::tables::glyf::Glyph;

    let font = read_fonts::FontRef::new(font)?;
    let (loca, glyf) = (font.loca(None)?, font.glyf()?);
    let glyphs = (0..font.maxp()?.num_glyphs()).filter_map(|id| loca.get(id.into(), &glyf)?.into_glyph());
    Ok(glyphs.filter(|glyph| matches!(glyph, Glyph::Simple(glyph) if glyph.instruction_length() > 0)).count())
}

fn run(command: &mut Command) -> io::Result<()> {
    let failure = match command.output() {
        Ok(output) if output.status.success() => return Ok(()),
        Ok(output) => String::from_utf8_lossy(&output.stderr).into_owned(),
        Err(cause) => cause.to_string(),
    };
    Err(io::Error::other(format!("{command:?}\n{failure}")))
}
