//! `include('file', [names])`: finds the file, and selects formulas from it.
//! A file is read once for each selection, so that includes cannot multiply the work.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::{Parser, read_file, tokens};
use crate::error::quote;
use crate::{Error, ErrorKind, Format, Input};

const MAX_NESTING: usize = 64;
const MAX_INCLUDES: usize = 10_000;

/// The names that an include lists, each with whether it has been met.
type Selection = BTreeMap<String, bool>;

#[derive(Default)]
pub(super) struct Includes {
    /// The included files that are being read, outermost first.
    open: Vec<(PathBuf, Option<Selection>)>,
    /// The files that have been read with no outer selection in force, each with its own.
    done: BTreeSet<(PathBuf, Option<Selection>)>,
    count: usize,
}

impl Includes {
    /// Whether every include that is being read lets a formula of this name through.
    pub fn selects(&mut self, name: &str) -> bool {
        let mut selections = self
            .open
            .iter_mut()
            .rev()
            .filter_map(|(_, names)| names.as_mut());
        selections.all(|names| names.get_mut(name).map(|met| *met = true).is_some())
    }
}

impl Parser<'_, '_, '_> {
    pub(super) fn include(&mut self, start: usize) -> Result<(), Error> {
        self.scanner.expect("(")?;
        if self.scanner.peek() != b'\'' {
            return Err(self.scanner.expected("a file name in single quotes"));
        }
        let file = tokens::quoted(&mut self.scanner)?;
        let selection = self
            .scanner
            .eat(",")
            .then(|| self.selection())
            .transpose()?;
        self.scanner.expect(")")?;
        // An error in the included file keeps its own place.
        self.read_included(&file, selection)
            .map_err(|error| match error.file() {
                Some(_) => error,
                None => self.scanner.locate(start, error),
            })
    }

    fn selection(&mut self) -> Result<Selection, Error> {
        self.scanner.expect("[")?;
        let mut names = Selection::new();
        while names.is_empty() || self.scanner.eat(",") {
            names.insert(tokens::name(&mut self.scanner)?.into_owned(), false);
        }
        self.scanner.expect("]")?;
        Ok(names)
    }

    fn read_included(&mut self, file: &str, selection: Option<Selection>) -> Result<(), Error> {
        let path = find(self.input, file)?;
        let canonical = path
            .canonicalize()
            .map_err(|error| Error::io(file, &error))?;
        let includes = &mut self.shared.includes;
        if includes.open.iter().any(|(open, _)| *open == canonical) {
            return Err(Error::new(
                ErrorKind::Syntax,
                format!("{} includes itself", quote(file)),
            ));
        }
        let entry = (canonical, selection);
        let unselected = includes.open.iter().all(|(_, names)| names.is_none());
        if unselected && !includes.done.insert(entry.clone()) {
            return Ok(());
        }
        includes.count += 1;
        if includes.open.len() >= MAX_NESTING || includes.count > MAX_INCLUDES {
            let cause = format!(
                "includes nest more than {MAX_NESTING} deep, or number more than {MAX_INCLUDES}"
            );
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        includes.open.push(entry);
        read_file(
            self.builder,
            self.shared,
            &Input::from_path(&path, Format::Tptp),
        )?;
        let selection = self.shared.includes.open.pop().and_then(|(_, names)| names);
        match selection.iter().flatten().find(|(_, met)| !**met) {
            Some((name, _)) => {
                let cause = format!("{} has no formula named {}", quote(file), quote(name));
                Err(Error::new(ErrorKind::Syntax, cause))
            }
            None => Ok(()),
        }
    }
}

/// Looks beside the including file, and then under `$TPTP`.
fn find(including: &Input, file: &str) -> Result<PathBuf, Error> {
    let beside = including
        .path
        .as_deref()
        .and_then(Path::parent)
        .unwrap_or(Path::new(""));
    let library = std::env::var_os("TPTP").map(PathBuf::from);
    let mut places = [Some(beside), library.as_deref()]
        .into_iter()
        .flatten()
        .map(|p| p.join(file));
    places.find(|path| path.is_file()).ok_or_else(|| {
        let hint = match &library {
            Some(library) => format!(
                "it is neither beside this file nor in {}",
                library.display()
            ),
            None => "put it beside this file, or set TPTP to the library's folder".to_owned(),
        };
        let cause = format!("the included file {} was not found", quote(file));
        Error::new(ErrorKind::Io, cause).with_hint(hint)
    })
}
