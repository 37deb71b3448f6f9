//! Gives a front end its modules: from the host, or as an earlier front end has read them.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Host;
use crate::base::Map;
use crate::base::source::{Found, Input, Loader, Sources};

/// A module's name, and the file that names it.
type Request = (String, Option<PathBuf>);

/// A session's loader. Clones share what has been found.
#[derive(Clone)]
pub(super) struct Modules {
    host: Rc<dyn Host>,
    found: Rc<RefCell<Map<Request, Input>>>,
    /// Whether a module that was found before stands, whatever its file holds now.
    is_pinned: Rc<Cell<bool>>,
}

impl Modules {
    pub fn new(host: Rc<dyn Host>) -> Modules {
        Modules { host, found: Rc::default(), is_pinned: Rc::default() }
    }

    /// A new loader, which gives each module as it stands in the sources of this one's front end.
    pub fn pinned(&self, sources: &Sources) -> Modules {
        let texts: Map<_, _> =
            sources.files().iter().map(|file| (&file.path, &file.text)).collect();
        let mut found = self.found.borrow().clone();
        // A second `uses` finds a module again, but does not read it.
        for Input { path, text, .. } in found.values_mut() {
            texts.get(&&*path).into_iter().for_each(|read| text.clone_from(read));
        }
        Modules {
            host: self.host.clone(),
            found: Rc::new(found.into()),
            is_pinned: Rc::new(true.into()),
        }
    }

    pub fn unpin(&self) {
        self.is_pinned.set(false);
    }
}

impl Loader for Modules {
    fn find(&mut self, module: &str, beside: Option<&Path>) -> Found {
        let (key, mut known) =
            ((module.into(), beside.map(Path::to_owned)), self.found.borrow_mut());
        if let Some(input) = known.get(&key).filter(|_| self.is_pinned.get()) {
            return Found::File(input.clone());
        }
        let found = self.host.find_module(module, beside);
        if let Found::File(input) = &found {
            known.insert(key, input.clone());
        }
        found
    }
}
