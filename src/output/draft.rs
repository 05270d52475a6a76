//! A file's new contents, on the disk before they take its name.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use tempfile::TempPath;

/// Contents that are whole and on the disk. If it is dropped, the file stays as it was.
pub struct Draft<'a> {
    path: &'a Path,
    stored: Stored<'a>,
}

enum Stored<'a> {
    /// A file with no name vanishes with the process, however that ends.
    Nameless {
        file: File,
        contents: &'a [u8],
    },
    Named(TempPath),
}

impl<'a> Draft<'a> {
    /// Stores the contents in the folder of the absolute `path`.
    pub fn new(path: &'a Path, contents: &'a [u8]) -> io::Result<Self> {
        let stored = match nameless::create(folder_of(path)) {
            Ok(mut file) => {
                fill(&mut file, path, contents)?;
                Stored::Nameless { file, contents }
            }
            Err(_) => Stored::Named(named(path, contents)?),
        };
        Ok(Self { path, stored })
    }

    /// Puts it in the file's place, in one step.
    pub fn commit(self) -> io::Result<()> {
        let folder = folder_of(self.path);
        let name = match self.stored {
            Stored::Named(name) => name,
            // A link cannot replace a file, so the draft has a name of its own for a moment.
            Stored::Nameless { file, contents } => names()
                .make_in(folder, |name| nameless::link(&file, name))
                .map(|linked| linked.into_temp_path())
                .or_else(|_| named(self.path, contents))?,
        };
        name.persist(self.path).map_err(|failure| failure.error)?;
        // Syncing the folder makes the new name survive a crash. A failure is ignored, because not every system
        // can open a folder, and the file is complete anyway.
        let _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The names of drafts. They are not hidden, so that one which a killed process leaves is seen.
fn names() -> tempfile::Builder<'static, 'static> {
    let mut names = tempfile::Builder::new();
    names.prefix("evolute-").suffix(".part");
    names
}

fn named(path: &Path, contents: &[u8]) -> io::Result<TempPath> {
    // It is created like any new file, so that it has the usual permissions.
    let mut draft = names().make_in(folder_of(path), |name| File::create_new(name))?;
    fill(draft.as_file_mut(), path, contents)?;
    Ok(draft.into_temp_path())
}

fn fill(draft: &mut File, path: &Path, contents: &[u8]) -> io::Result<()> {
    if let Ok(old) = fs::metadata(path) {
        if_supported(draft.set_permissions(old.permissions()))?;
    }
    draft.write_all(contents)?;
    if_supported(draft.sync_all())
}

/// Passes over the failure of a file system that lacks the operation, as some network shares lack syncing.
pub fn if_supported(outcome: io::Result<()>) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match outcome {
        Err(error) if matches!(error.kind(), Unsupported | InvalidInput) => Ok(()),
        #[cfg(unix)]
        Err(error) if error.raw_os_error() == Some(rustix::io::Errno::NOTSUP.raw_os_error()) => {
            Ok(())
        }
        other => other,
    }
}

/// Linux's `O_TMPFILE`; see open(2).
#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, io};
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666))?.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let open = format!("/proc/self/fd/{}", file.as_raw_fd());
        rustix::fs::linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW).map_err(Into::into)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
