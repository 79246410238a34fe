//! Finds copybooks on disk, whatever their letter case or usual extension.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, fs};

use cobol2rs_syntax::{CopyRequest, Copybook, Loader, NotFound};

use crate::front_end::read_source;

/// What is added to a copybook's name, in order of preference.
pub const COPYBOOK_EXTENSIONS: [&str; 8] = ["cpy", "", "copy", "cpb", "cbk", "inc", "lib", "dcl"];
/// Tried last, since a program often has the name of its copybook.
pub const PROGRAM_EXTENSIONS: [&str; 5] = ["cbl", "cob", "cobol", "pco", "sqb"];
/// Folders that are searched without being named, beside the source and one level up.
const USUAL_FOLDERS: [&str; 5] = ["copy", "cpy", "copybook", "copybooks", "copylib"];
/// The variables that list folders.
pub const VARIABLES: [&str; 2] = ["COBCPY", "COB_COPY_DIR"];

/// A folder's entries, by their names in lower case.
type Listing = HashMap<String, Vec<OsString>>;

/// The folders to search, with the listings read so far. Threads can share one.
#[derive(Debug, Default)]
pub struct SearchPath {
    folders: Vec<PathBuf>,
    last: Vec<PathBuf>,
    listings: Mutex<HashMap<PathBuf, Arc<Listing>>>,
}

impl SearchPath {
    /// These folders, then those that the environment names.
    pub fn new(folders: &[PathBuf]) -> Self {
        let mut folders = folders.to_vec();
        for list in VARIABLES.into_iter().filter_map(env::var_os) {
            folders.extend(env::split_paths(&list));
        }
        Self {
            folders,
            ..Self::default()
        }
    }

    /// Adds folders to search after all the others.
    #[cfg(feature = "cli")]
    pub fn followed_by(self, last: Vec<PathBuf>) -> Self {
        Self { last, ..self }
    }

    /// The folders that the user named.
    #[cfg(feature = "cli")]
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    fn listing(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| {
            let mut listing = Listing::new();
            let entries = fs::read_dir(Path::new(".").join(folder));
            for entry in entries.into_iter().flatten().flatten() {
                let name = entry.file_name();
                let key = name.to_string_lossy().to_lowercase();
                listing.entry(key).or_default().push(name);
            }
            Arc::new(listing)
        });
        Arc::clone(listing)
    }

    /// Follows `relative` from `folder`, preferring each name as written to its other cases.
    fn resolve(&self, folder: &Path, relative: &Path) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for component in relative.components() {
            match component {
                Component::Normal(name) => {
                    let listing = self.listing(&path);
                    let names = listing.get(&name.to_string_lossy().to_lowercase())?;
                    path.push(names.iter().min_by_key(|it| (*it != name, *it))?);
                }
                Component::CurDir => {}
                other => path.push(other),
            }
        }
        Some(path)
    }
}

/// The copybooks of one run unit.
pub struct Copybooks<'a> {
    search: &'a SearchPath,
    /// The source that is being read.
    pub source: PathBuf,
    /// The first name under which each file was found, by its canonical path.
    names: HashMap<PathBuf, String>,
}

impl<'a> Copybooks<'a> {
    pub fn new(search: &'a SearchPath) -> Self {
        Self {
            search,
            source: PathBuf::new(),
            names: HashMap::new(),
        }
    }

    fn folders(&self, request: CopyRequest<'_>) -> Vec<PathBuf> {
        let beside = |file: &Path| file.parent().unwrap_or(Path::new("")).to_owned();
        let home = beside(&self.source);
        let mut roots = vec![beside(Path::new(request.from)), home.clone()];
        roots.extend(self.search.folders.iter().cloned());
        roots.push(PathBuf::new());
        for base in [home.clone(), home.join("..")] {
            let usual = USUAL_FOLDERS.iter().map(Path::new);
            roots.extend(usual.filter_map(|name| self.search.resolve(&base, name)));
        }
        roots.extend(self.search.last.iter().cloned());

        let mut folders = Vec::new();
        if let Some(library) = request.library {
            folders.extend(env::var_os(library).map(PathBuf::from));
            let library = PathBuf::from(library.replace('\\', "/"));
            let inside = |root: &PathBuf| self.search.resolve(root, &library);
            folders.extend(roots.iter().filter_map(inside));
        }
        let mut seen = HashSet::new();
        folders.extend(roots);
        folders.retain(|folder| seen.insert(folder.clone()));
        folders
    }

    fn find(&self, name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
        let name = name.replace('\\', "/");
        let groups: [&[&str]; 2] = [&COPYBOOK_EXTENSIONS, &PROGRAM_EXTENSIONS];
        let places = groups.into_iter().flat_map(|extensions| {
            let each = move |folder| extensions.iter().map(move |extension| (folder, extension));
            folders.iter().flat_map(each)
        });
        let found = places.filter_map(|(folder, extension)| {
            let dot = if extension.is_empty() { "" } else { "." };
            let file = format!("{name}{dot}{extension}");
            self.search.resolve(folder, Path::new(&file))
        });
        // The source itself is meant only if nothing else has the name.
        let mut itself = None;
        for path in found.filter(|path| path.is_file()) {
            if path.canonicalize().ok() != self.source.canonicalize().ok() {
                return Some(path);
            }
            itself = Some(self.source.clone());
        }
        itself
    }
}

impl Loader for Copybooks<'_> {
    fn load(&mut self, request: CopyRequest<'_>) -> Result<Copybook, NotFound> {
        let folders = self.folders(request);
        let Some(path) = self.find(request.name, &folders) else {
            let place = |folder: &PathBuf| format!("{}[.*]", folder.join(request.name).display());
            let tried = folders.iter().map(place).collect();
            return Err(NotFound { tried });
        };
        let bytes = read_source(&path).map_err(|error| NotFound {
            tried: vec![error.to_string()],
        })?;
        let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
        let name = self.names.entry(identity);
        let name = name.or_insert_with(|| path.display().to_string()).clone();
        Ok(Copybook { name, bytes })
    }
}
