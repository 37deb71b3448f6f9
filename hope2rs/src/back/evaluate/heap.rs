//! The evaluator's heap: a vector of words, with a copying collector (Cheney, 1970).
//!
//! An object is a header and then its fields. Copying follows no dead object and uses no stack, so
//! cycles and long chains need no care.

use hope_rt::internal::{Reader, fail};

use super::word::{Tag, Word, constructors};

/// In words. Both spaces of a small heap fit in the processor's cache.
const SMALLEST: usize = 32 << 10;
/// How many files may be opened between two collections, which close those that are unreachable.
const READERS_BETWEEN_COLLECTIONS: usize = 64;

/// An object's state, its number of fields, and its constructor or block. Seen as a word, it is a
/// number, so the collector can scan headers and fields alike.
#[derive(Debug, Clone, Copy)]
pub(super) struct Header(u64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Data, a closure, or a thunk that has not been started.
    Whole,
    /// A thunk that has handed its fields to a frame.
    Running,
    /// A thunk whose first field is its value, or a running thunk that will have the same value.
    Evaluated,
    /// Copied by the collector.
    Moved,
}

impl Header {
    pub fn new(fields: usize, code: u32) -> Header {
        Header((fields as u64) << 34 | u64::from(code))
    }

    fn of(state: State, code: u32) -> Header {
        Header(Header::new(1, code).0 | (state as u64) << 32)
    }

    #[inline(always)]
    pub fn state(self) -> State {
        [State::Whole, State::Running, State::Evaluated, State::Moved][(self.0 >> 32) as usize & 3]
    }

    #[inline(always)]
    pub fn fields(self) -> usize {
        (self.0 >> 34) as usize
    }

    #[inline(always)]
    pub fn code(self) -> u32 {
        self.0 as u32
    }
}

pub(super) struct Heap {
    words: Vec<Word>,
    spare: Vec<Word>,
    /// The length at which to collect.
    threshold: usize,
    /// The most words that may survive a collection.
    limit: usize,
    readers: Vec<Option<Reader>>,
    surviving_readers: usize,
}

impl Heap {
    pub fn new(limit_in_bytes: usize) -> Heap {
        Heap {
            // Address zero stands for no object.
            words: vec![Word::ZERO],
            spare: Vec::new(),
            threshold: SMALLEST,
            limit: (limit_in_bytes / 8).min(1 << 30),
            readers: Vec::new(),
            surviving_readers: 0,
        }
    }

    /// The address of the next object.
    #[inline(always)]
    pub fn end(&self) -> u32 {
        self.words.len() as u32
    }

    /// Never collects, so that addresses stay good until the machine chooses to.
    #[inline(always)]
    pub fn allocate(
        &mut self,
        tag: Tag,
        header: Header,
        fields: impl Iterator<Item = Word>,
    ) -> Word {
        let address = self.end();
        self.words.push(Word(header.0));
        self.words.extend(fields);
        Word::new(tag, address)
    }

    pub fn cons(&mut self, head: Word, tail: Word) -> Word {
        self.allocate(Tag::Data, Header::new(2, constructors::CONS), [head, tail].into_iter())
    }

    pub fn text(&mut self, text: &str, tail: Word) -> Word {
        text.chars().rfold(tail, |tail, character| self.cons(Word::from_char(character), tail))
    }

    /// The characters of a list that is wholly evaluated.
    pub fn string(&self, mut list: Word) -> String {
        let mut string = String::new();
        while list.is(Tag::Data) {
            string.push(self.resolve(self.fields(list)[0]).char());
            list = self.resolve(self.fields(list)[1]);
        }
        string
    }

    #[inline(always)]
    pub fn header(&self, object: Word) -> Header {
        Header(self.words[object.index()].0)
    }

    #[inline(always)]
    pub fn fields(&self, object: Word) -> &[Word] {
        &self.words[object.index() + 1..][..self.header(object).fields()]
    }

    /// The number of the constructor of evaluated data.
    #[inline(always)]
    pub fn constructor(&self, data: Word) -> u32 {
        if data.is(Tag::Data) { self.header(data).code() } else { data.payload() }
    }

    /// The value of a thunk that has one, and any other word as it is.
    #[inline(always)]
    pub fn resolve(&self, mut word: Word) -> Word {
        while word.is(Tag::Thunk) && self.header(word).state() == State::Evaluated {
            word = self.words[word.index() + 1];
        }
        word
    }

    #[inline(always)]
    pub fn start(&mut self, thunk: Word) {
        self.words[thunk.index()] = Word(Header::of(State::Running, self.header(thunk).code()).0);
    }

    #[inline(always)]
    pub fn update(&mut self, thunk: Word, value: Word) {
        let header = Word(Header::of(State::Evaluated, 0).0);
        self.words[thunk.index()..][..2].copy_from_slice(&[header, value]);
    }

    pub fn add_reader(&mut self, reader: Reader) -> Word {
        let vacant = self.readers.iter().position(Option::is_none).unwrap_or(self.readers.len());
        self.readers.resize_with(self.readers.len().max(vacant + 1), || None);
        self.readers[vacant] = Some(reader);
        if vacant > 2 * self.surviving_readers + READERS_BETWEEN_COLLECTIONS {
            self.threshold = 0;
        }
        Word::new(Tag::Reader, vacant as u32)
    }

    pub fn reader(&mut self, reader: Word) -> &mut Reader {
        self.readers[reader.index()].as_mut().expect("a reader is open while it is reachable")
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.threshold
    }

    /// Keeps what the roots reach. `each_root` must show every word that will be used again.
    pub fn collect(&mut self, site: &str, each_root: impl FnOnce(&mut dyn FnMut(&mut Word))) {
        let mut to = std::mem::take(&mut self.spare);
        to.clear();
        reserve(&mut to, self.words.len(), site);
        to.push(Word::ZERO);
        let reached = vec![false; self.readers.len()];
        let mut copier = Copier { from: &mut self.words, to, reached };
        let mut roots = 0;
        each_root(&mut |root| {
            roots += 1;
            *root = copier.copy(*root);
        });
        copier.finish();
        let Copier { to, reached, .. } = copier;
        let readers = self.readers.iter_mut().zip(&reached);
        readers.filter(|(_, reached)| !**reached).for_each(|(reader, _)| *reader = None);
        self.surviving_readers = reached.iter().filter(|&&reached| reached).count();
        self.spare = std::mem::replace(&mut self.words, to);
        self.resize(roots, site);
    }

    /// Leaves room in proportion to the work of a collection, which then costs a constant amount
    /// for each word allocated.
    fn resize(&mut self, roots: usize, site: &str) {
        let live = self.words.len();
        if live > self.limit {
            let (megabytes, variable) = (self.limit >> 17, super::HEAP_VARIABLE);
            let message = format!(
                "out of memory: more than {megabytes} MB of data is in use; \
                 if there should be this much, set {variable} to a larger number"
            );
            fail(&message, site);
        }
        let room = (2 * (live + roots)).min(self.limit / 2).max(SMALLEST);
        self.threshold = live + room;
        if self.spare.capacity() > 64 * SMALLEST {
            self.spare = Vec::new();
        }
        reserve(&mut self.words, room + SMALLEST, site);
    }
}

/// Running out of memory is a Hope error, so that the session outlives it.
pub(super) fn reserve<T>(vector: &mut Vec<T>, more: usize, site: &str) {
    if vector.try_reserve_exact(more).is_err() {
        fail("out of memory", site);
    }
}

struct Copier<'a> {
    from: &'a mut [Word],
    to: Vec<Word>,
    /// For each reader.
    reached: Vec<bool>,
}

impl Copier<'_> {
    #[inline(always)]
    fn copy(&mut self, mut word: Word) -> Word {
        while word.is_address() {
            let (old, new) = (word.index(), self.to.len() as u32);
            let header = Header(self.from[old].0);
            match header.state() {
                State::Evaluated => {
                    word = self.from[old + 1];
                    continue;
                }
                State::Moved => return word.with_payload(header.code()),
                State::Running => self.to.extend([Word(header.0), Word::ZERO]),
                State::Whole => self.to.extend_from_slice(&self.from[old..=old + header.fields()]),
            }
            self.from[old] = Word(Header::of(State::Moved, new).0);
            return word.with_payload(new);
        }
        if word.is(Tag::Reader) {
            self.reached[word.index()] = true;
        }
        word
    }

    fn finish(&mut self) {
        let mut scanned = 0;
        while let Some(&word) = self.to.get(scanned) {
            if !word.is_number() {
                self.to[scanned] = self.copy(word);
            }
            scanned += 1;
        }
    }
}
