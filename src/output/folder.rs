//! A folder of results, in which a command replaces only what it wrote itself.
//!
//! The user does not choose these files' names, so one of them may be the user's own. A record in the folder lists
//! what the command wrote, with checksums. A file that has been edited since is the user's.

use super::destination::Destination;
use super::draft::Draft;
use super::file::{check_folder_path, check_output_path, protect_inputs, write_file};
use crate::error::{Error, Problem, Result, refuse};
use std::fs;
use std::path::{Path, PathBuf};

/// A file to be written into a folder.
pub struct Entry {
    pub name: String,
    pub contents: Vec<u8>,
}

impl Entry {
    pub fn new(name: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Self {
            name: name.into(),
            contents: contents.into(),
        }
    }
}

/// One command's part of a folder.
pub struct Folder<'a> {
    path: &'a Path,
    command: &'static str,
    /// The files that it wrote earlier, and that are unchanged.
    earlier: Vec<Entry>,
}

/// A file's line in the record.
fn record_line(Entry { name, contents }: &Entry) -> String {
    let checksum = crc32fast::hash(contents);
    format!("{checksum:08x} {} {name}\n", contents.len())
}

/// The contents of an ordinary file, if it has this length.
fn read_if_as_long(path: &Path, length: usize) -> Option<Vec<u8>> {
    let found = fs::metadata(path).ok()?;
    (found.is_file() && found.len() == length as u64).then(|| fs::read(path).ok())?
}

impl<'a> Folder<'a> {
    /// Reads the record. The folder need not exist.
    pub fn open(path: &'a Path, command: &'static str) -> Self {
        let mut folder = Self {
            path,
            command,
            earlier: Vec::new(),
        };
        let unchanged = |line: &str| {
            let (_, rest) = line.split_once(' ')?;
            let (length, name) = rest.split_once(' ')?;
            Path::new(name).file_name().filter(|last| *last == name)?;
            let contents = read_if_as_long(&path.join(name), length.parse().ok()?)?;
            Some(Entry::new(name, contents)).filter(|entry| record_line(entry).trim_end() == line)
        };
        let record = fs::read_to_string(folder.record()).unwrap_or_default();
        folder.earlier = record.lines().filter_map(unchanged).collect();
        folder
    }

    fn record(&self) -> PathBuf {
        self.path.join(format!(".evolute-{}", self.command))
    }

    /// Fails if files of these names cannot be written, or if that would cost an input or a file of the user's.
    pub fn check(&self, names: &[&str], inputs: &[PathBuf]) -> Result<()> {
        if !self.path.exists() {
            let folders = self.path.ancestors();
            let missing = folders.filter(|folder| !folder.exists() && *folder != "");
            return missing.last().map_or(Ok(()), check_output_path);
        }
        check_folder_path(self.path)?;
        let earlier = || self.earlier.iter().map(|entry| entry.name.as_str());
        let new = || names.iter().copied();
        let stale = earlier().filter(|name| !names.contains(name));
        protect_inputs(inputs, new().chain(stale).map(|name| self.path.join(name)))?;
        new().try_for_each(|name| check_output_path(self.path.join(name)))?;
        let message = format!(
            "`{}` would replace this file, and has no record of writing it as it is now: move it, or choose another folder",
            self.command
        );
        let foreign = new()
            .filter(|&name| earlier().all(|own| own != name))
            .map(|name| self.path.join(name))
            .filter(|path| path.is_file())
            .map(|path| Problem::new(&message).in_file(&path, None));
        refuse(foreign.collect())
    }

    /// Writes these files in their order, and removes the command's others. If the disk is full, nothing changes.
    pub fn save(&self, entries: &[Entry], inputs: &[PathBuf]) -> Result<()> {
        let path_of = |entry: &Entry| self.path.join(&entry.name);
        let is_there = |entry: &Entry| {
            read_if_as_long(&path_of(entry), entry.contents.len())
                .is_some_and(|found| found == entry.contents)
        };
        let changed: Vec<&Entry> = entries.iter().filter(|entry| !is_there(entry)).collect();
        fs::create_dir_all(self.path).map_err(|error| Error::writing(self.path, &error))?;
        let names: Vec<&str> = changed.iter().map(|entry| entry.name.as_str()).collect();
        self.check(&names, inputs)?;

        let failed = |entry: &Entry, error| Error::writing(&path_of(entry), &error);
        let destinations = changed
            .iter()
            .map(|entry| Destination::of(&path_of(entry)).map_err(|error| failed(entry, error)))
            .collect::<Result<Vec<_>>>()?;
        let mut drafts = Vec::new();
        for (entry, destination) in changed.iter().zip(&destinations) {
            match destination {
                Destination::File(file) => Draft::new(file, &entry.contents)
                    .map(|draft| drafts.push((entry, draft)))
                    .map_err(|error| failed(entry, error))?,
                Destination::Stream(_) => write_file(path_of(entry), &entry.contents)?,
            }
        }
        // Until the end the record lists the old files too, so that a run which is cut short owns both.
        let both = self.earlier.iter().chain(entries);
        write_file(self.record(), both.map(record_line).collect::<String>())?;
        for (entry, draft) in drafts {
            draft.commit().map_err(|error| failed(entry, error))?;
        }
        for old in &self.earlier {
            let is_stale = entries.iter().all(|entry| entry.name != old.name);
            if is_stale && is_there(old) {
                fs::remove_file(path_of(old)).map_err(|error| failed(old, error))?;
            }
        }
        let record: String = entries.iter().map(record_line).collect();
        write_file(self.record(), record)
    }
}
