//! Where a session finds its modules.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::back::evaluate::RESTRICTED;
use crate::base::source::{Found, Input, LibraryOnly, Loader};
use crate::base::{Dialect, Options};
use crate::front::hope::FrontEnd;
use crate::tools::disk::Disk;

/// Clones share one record of the files read, as do the front ends that a session goes through.
#[derive(Clone)]
pub(super) struct Modules {
    disk: Rc<RefCell<Disk>>,
    /// The file beside which a user's own `Standard.hop` may be.
    home: Option<PathBuf>,
    restricted: bool,
}

impl Modules {
    /// The folders of the files being loaded are searched too, because their statements may be
    /// read again from elsewhere, after `save` or `edit`.
    pub fn new(include: &[PathBuf], files: &[&PathBuf], restricted: bool) -> Modules {
        let mut disk = Disk::with_hopepath(include);
        files.iter().filter_map(|file| file.parent()).for_each(|folder| disk.search_last(folder));
        let home = files.first().map(|&file| file.clone());
        Modules { disk: Rc::new(RefCell::new(disk)), home, restricted }
    }

    pub fn front_end(&self, dialect: Dialect) -> FrontEnd<'static> {
        let options = Options { dialect, ..Default::default() };
        FrontEnd::new(Box::new(self.clone()), &options, self.home.as_deref())
    }

    /// Only for a file that the command line names, which `-r` does not block.
    pub fn read(&self, file: &Path) -> io::Result<Input> {
        self.disk.borrow_mut().read(file)
    }
}

impl Loader for Modules {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        if !self.restricted {
            return self.disk.borrow_mut().find(module, beside);
        }
        match LibraryOnly.find(module, beside) {
            Found::Missing => Found::Unreadable(RESTRICTED.into()),
            found => found,
        }
    }
}
