//! The evaluator's heap: a vector of words. An object is a header and then its fields.

use super::collect::Collector;
use super::word::{Tag, Word, constructors};
use super::{HEAP_VARIABLE, Reader, Stop};

/// In words. Both spaces of a small heap fit in the processor's cache.
const SMALLEST: usize = 32 << 10;
/// In words: the least that is allocated between two collections, while the peak is measured.
const FINEST: usize = 128;
/// How many files may be opened between two collections, which close those that are unreachable.
const READERS_BETWEEN_COLLECTIONS: usize = 64;

/// From the top bits down: an object's number of fields, what it selects, its state, and its
/// constructor or block. Seen as a word, it is a number, so the collector can scan headers and
/// fields alike.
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
        Header((fields as u64) << 36 | u64::from(code))
    }

    /// For a thunk that takes the left (0) or right (1) half of the pair that is its one field.
    pub fn selecting(self, side: u32) -> Header {
        Header(self.0 | u64::from(side + 1) << 34)
    }

    #[inline(always)]
    pub fn at(words: &[Word], object: Word) -> Header {
        Header(words[object.index()].0)
    }

    #[inline(always)]
    pub fn word(self) -> Word {
        Word(self.0)
    }

    /// The half that a selector thunk takes, if it has not been started.
    #[inline(always)]
    pub fn side(self) -> Option<usize> {
        ((self.0 >> 34) as usize & 3).checked_sub(1)
    }

    #[inline(always)]
    pub fn of(state: State, code: u32) -> Header {
        Header(Header::new(1, code).0 | (state as u64) << 32)
    }

    #[inline(always)]
    pub fn state(self) -> State {
        [State::Whole, State::Running, State::Evaluated, State::Moved][(self.0 >> 32) as usize & 3]
    }

    #[inline(always)]
    pub fn fields(self) -> usize {
        (self.0 >> 36) as usize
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
    readers: Vec<Option<Box<dyn Reader>>>,
    surviving_readers: usize,
    /// The most words that have survived a collection, if that is being measured.
    peak: Option<usize>,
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
            peak: None,
        }
    }

    /// Collects whenever the data may have grown by an eighth, so as to see its peak.
    pub fn measure_peak(&mut self) {
        (self.peak, self.threshold) = (Some(0), FINEST);
    }

    pub fn peak_bytes(&self) -> usize {
        self.peak.unwrap_or(0) * size_of::<Word>()
    }

    /// How many objects there are from this address on. None of them may have been evaluated.
    pub fn objects_from(&self, address: u32) -> u64 {
        let next = |&at: &usize| Some(at + 1 + Header(self.words.get(at)?.0).fields());
        std::iter::successors(Some(address as usize), next).count() as u64 - 1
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
        self.words.push(header.word());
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
        Header::at(&self.words, object)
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
    pub fn resolve(&self, word: Word) -> Word {
        resolve(&self.words, word)
    }

    #[inline(always)]
    pub fn start(&mut self, thunk: Word) {
        self.words[thunk.index()] = Header::of(State::Running, self.header(thunk).code()).word();
    }

    #[inline(always)]
    pub fn update(&mut self, thunk: Word, value: Word) {
        let header = Header::of(State::Evaluated, 0).word();
        self.words[thunk.index()..][..2].copy_from_slice(&[header, value]);
    }

    pub fn add_reader(&mut self, reader: Box<dyn Reader>) -> Word {
        let vacant = self.readers.iter().position(Option::is_none).unwrap_or(self.readers.len());
        self.readers.resize_with(self.readers.len().max(vacant + 1), || None);
        self.readers[vacant] = Some(reader);
        if vacant > 2 * self.surviving_readers + READERS_BETWEEN_COLLECTIONS {
            self.threshold = 0;
        }
        Word::new(Tag::Reader, vacant as u32)
    }

    pub fn reader(&mut self, reader: Word) -> &mut Box<dyn Reader> {
        self.readers[reader.index()].as_mut().expect("a reader is open while it is reachable")
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.words.len() >= self.threshold
    }

    /// `find_roots` must give the collector every word that will be used again, and have it scan.
    pub fn collect(&mut self, find_roots: impl FnOnce(&mut Collector)) -> Result<(), Stop> {
        let mut to = std::mem::take(&mut self.spare);
        to.clear();
        reserve(&mut to, self.words.len())?;
        to.push(Word::ZERO);
        let mut collector = Collector::new(&mut self.words, to, self.readers.len());
        find_roots(&mut collector);
        let Collector { to, reached, roots, .. } = collector;
        let readers = self.readers.iter_mut().zip(&reached);
        readers.filter(|(_, reached)| !**reached).for_each(|(reader, _)| *reader = None);
        self.surviving_readers = reached.iter().filter(|&&reached| reached).count();
        self.spare = std::mem::replace(&mut self.words, to);
        self.resize(roots)
    }

    /// Leaves room in proportion to the work of a collection, which then costs a constant amount
    /// for each word allocated.
    fn resize(&mut self, roots: usize) -> Result<(), Stop> {
        let live = self.words.len();
        self.peak = self.peak.map(|peak| peak.max(live));
        if live > self.limit {
            let megabytes = self.limit >> 17;
            let mut message = format!("out of memory: more than {megabytes} MB of data is in use");
            // A page has no environment.
            if cfg!(not(target_family = "wasm")) {
                message += &format!(
                    "; if there should be this much, set {HEAP_VARIABLE} to a larger number"
                );
            }
            return Err(Stop::Error(message));
        }
        let room = match self.peak {
            Some(peak) => peak - live + ((peak + roots) / 8).max(FINEST),
            None => (2 * (live + roots)).min(self.limit / 2).max(SMALLEST),
        };
        self.threshold = live + room;
        if self.spare.capacity() > 64 * SMALLEST {
            self.spare = Vec::new();
        }
        reserve(&mut self.words, room + SMALLEST)
    }
}

#[inline(always)]
pub(super) fn resolve(words: &[Word], mut word: Word) -> Word {
    while word.is(Tag::Thunk) && Header::at(words, word).state() == State::Evaluated {
        word = words[word.index() + 1];
    }
    word
}

/// Running out of memory is a Hope error, so that the session outlives it.
pub(super) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<(), Stop> {
    vector.try_reserve_exact(more).map_err(|_| Stop::error("out of memory"))
}
