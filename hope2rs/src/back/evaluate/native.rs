//! The operations that the machine leaves to Rust, and mostly to the runtime.

use hope_rt::internal::{self as runtime, IoError, Order, Reader, fail};

use super::code::{BlockId, Code, Native, StringId};
use super::heap::Header;
use super::machine::{FUNCTIONS, Machine};
use super::pause::await_input;
use super::word::{Tag, Word};

/// How many characters of a literal are built at once.
const CHUNK: usize = 32;

impl Machine {
    #[inline(never)]
    pub(super) fn native(
        &mut self,
        code: &Code,
        native: Native,
        [first, second]: [Word; 2],
        site_id: StringId,
    ) -> Word {
        let site = &*code.strings[site_id as usize];
        match native {
            Native::Maths(function) => Word::from_number(function(first.number(), second.number())),
            Native::Relation => {
                if first == FUNCTIONS {
                    Order::Functions.relation(site);
                }
                first
            }
            Native::Ord => Word::from_number(runtime::ord(first.char())),
            Native::Chr => Word::from_char(runtime::chr(first.number(), site)),
            Native::NumToText => {
                self.heap.text(&runtime::number_to_text(first.number()), Word::NIL)
            }
            Native::TextToNum => {
                Word::from_number(runtime::text_to_number(&self.heap.string(first)))
            }
            Native::Argv => self.settings.argv.iter().rfold(Word::NIL, |rest, word| {
                let word = self.heap.text(word, Word::NIL);
                self.heap.cons(word, rest)
            }),
            Native::Error => fail(&self.heap.string(first), site),
            Native::NoMatch => runtime::no_match(site),
            Native::Undefined => runtime::undefined(site),
            Native::Read => {
                let name = self.heap.string(first);
                if self.settings.restricted {
                    fail(&format!("can't read file \"{name}\": {}", super::RESTRICTED), site);
                }
                let reader = self.heap.add_reader(or_fail(Reader::open(&name), site));
                self.characters(code, reader, site_id)
            }
            Native::Input => {
                let reader = self.heap.add_reader(Reader::input());
                self.characters(code, reader, site_id)
            }
            Native::Characters => self.characters(code, first, second.payload()),
            Native::Text => {
                let text = &code.strings[first.index()][second.index()..];
                let Some((end, _)) = text.char_indices().nth(CHUNK) else {
                    return self.heap.text(text, Word::NIL);
                };
                let rest =
                    self.thunk(code.routines.more_text, [first, Word(second.0 + end as u64)]);
                self.heap.text(&text[..end], rest)
            }
        }
    }

    fn characters(&mut self, code: &Code, reader: Word, site_id: StringId) -> Word {
        let site = &*code.strings[site_id as usize];
        while self.heap.reader(reader).would_wait() && !await_input() {
            self.watch.check(site);
        }
        let Some(first) = or_fail(self.heap.reader(reader).next_char(), site) else {
            return Word::NIL;
        };
        let rest = self.thunk(code.routines.more_characters, [reader, Word(site_id.into())]);
        self.heap.cons(Word::from_char(first), rest)
    }

    fn thunk(&mut self, block: BlockId, fields: [Word; 2]) -> Word {
        self.heap.allocate(Tag::Thunk, Header::new(2, block), fields.into_iter())
    }
}

fn or_fail<T>(outcome: Result<T, IoError>, site: &str) -> T {
    outcome.unwrap_or_else(|error| fail(&error.to_string(), site))
}
