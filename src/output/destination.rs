//! What an output's name refers to, and how it is written. Every command writes through this module.

use super::draft::Draft;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links that are followed. Linux has the same limit.
const MAX_LINKS: usize = 40;

/// What an output's name stands for, once its links are followed.
#[derive(Debug, PartialEq)]
pub enum Destination {
    /// An ordinary file under its own absolute name, whether or not it exists yet.
    File(PathBuf),
    /// A device, a pipe, or a file that the shell has opened, as `/dev/stdout` is. It is only ever added to.
    Stream(PathBuf),
}

impl Destination {
    /// Follows the links one at a time, because the last may point to a missing file or to an open one.
    pub fn of(name: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(name)?;
        for _ in 0..MAX_LINKS {
            let names_folder = path.is_dir() || path.to_string_lossy().ends_with('/');
            let (Some(folder), Some(last), false) = (path.parent(), path.file_name(), names_folder)
            else {
                return Err(io::ErrorKind::IsADirectory.into());
            };
            let folder = folder.canonicalize()?;
            path = folder.join(last);
            if lists_open_files(&folder) {
                return Ok(Self::Stream(path));
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                Ok(found) if found.permissions().readonly() => {
                    return Err(io::ErrorKind::PermissionDenied.into());
                }
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its links go round in a circle"))
    }

    /// Writes all the contents. A file is replaced only once the new one is whole and on the disk.
    pub fn write_whole(&self, contents: &[u8]) -> io::Result<()> {
        match self {
            Self::File(path) => Draft::new(path, contents)?.commit(),
            Self::Stream(_) => self.open_at(0)?.write_all(contents),
        }
    }

    /// Opens it to be added to. A file keeps its first `length` bytes, and a stream all that it has.
    pub fn open_at(&self, length: u64) -> io::Result<File> {
        match self {
            Self::File(path) => {
                let mut file = File::options()
                    .write(true)
                    .create(true)
                    .truncate(false)
                    .open(path)?;
                file.set_len(length)?;
                io::Seek::seek(&mut file, io::SeekFrom::Start(length))?;
                Ok(file)
            }
            Self::Stream(path) => {
                standard_stream(path).unwrap_or_else(|| File::options().append(true).open(path))
            }
        }
    }
}

/// Whether this is the folder in which a process's open files appear under their numbers.
fn lists_open_files(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// A copy of the handle of standard output or error, if the path names one. A newly opened file would have its own
/// position, and the program's next print would overwrite what was written.
#[cfg(unix)]
fn standard_stream(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let own = Path::new("/dev/fd").canonicalize().ok()?;
    let copy = match path.strip_prefix(own).ok()?.to_str()? {
        "1" => io::stdout()
            .flush()
            .and_then(|()| io::stdout().as_fd().try_clone_to_owned()),
        "2" => io::stderr().as_fd().try_clone_to_owned(),
        _ => return None,
    };
    Some(copy.map(File::from))
}

#[cfg(not(unix))]
fn standard_stream(_: &Path) -> Option<io::Result<File>> {
    None
}
