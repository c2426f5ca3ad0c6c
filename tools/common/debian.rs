//! Fonts from Debian's packages, unpacked once into a cache under `target/`. Needs no root.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

/// Every `.ttf` file of a package, sorted by path.
pub fn fonts(package: &str) -> io::Result<Vec<PathBuf>> {
    let mut fonts = Vec::new();
    collect(&unpacked(package)?, &mut fonts)?;
    fonts.sort();
    Ok(fonts)
}

/// The font with this file name in a package.
pub fn font(package: &str, name: &str) -> io::Result<PathBuf> {
    let found = fonts(package)?.into_iter().find(|path| path.file_name().is_some_and(|own| own == name));
    found.ok_or_else(|| io::Error::other(format!("the package {package} has no font {name}")))
}

pub fn unpacked(package: &str) -> io::Result<PathBuf> {
    let allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-.".contains(c);
    if !package.starts_with(|c: char| c.is_ascii_alphanumeric()) || !package.chars().all(allowed) {
        return Err(io::Error::other(format!("{package:?} is not the name of a Debian package")));
    }
    let cache = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/debian");
    let folder = cache.join(package);
    if !folder.is_dir() {
        fs::create_dir_all(&cache)?;
        // The folder appears whole or not at all, so an interrupted run leaves no half package.
        let draft = tempfile::tempdir_in(&cache)?;
        run(Command::new("apt-get").args(["download", package]).current_dir(&draft))?;
        let archive = fs::read_dir(&draft)?.next();
        let archive =
            archive.ok_or_else(|| io::Error::other(format!("apt-get fetched nothing for {package}")))??;
        let files = draft.path().join("files");
        run(Command::new("dpkg").arg("-x").arg(archive.path()).arg(&files))?;
        fs::rename(files, &folder).or_else(|cause| if folder.is_dir() { Ok(()) } else { Err(cause) })?;
    }
    Ok(folder)
}

fn run(command: &mut Command) -> io::Result<()> {
    let output =
        command.output().map_err(|cause| io::Error::other(format!("{command:?} cannot run: {cause}")))?;
    if output.status.success() {
        return Ok(());
    }
    Err(io::Error::other(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr).trim())))
}

fn collect(folder: &Path, fonts: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_dir() {
            collect(&path, fonts)?;
        } else if kind.is_file()
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ttf"))
        {
            fonts.push(path);
        }
    }
    Ok(())
}
