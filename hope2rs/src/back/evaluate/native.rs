//! The operations that the machine leaves to Rust, and mostly to the runtime.

use hope_rt::internal::{self as runtime, library};

use super::code::{BlockId, Code, Native, SiteId};
use super::heap::Header;
use super::machine::{FUNCTIONS, Machine};
use super::word::constructors::PAIR;
use super::word::{Tag, Word};
use super::{Reader, Stop};

/// How many characters of a literal are built at once.
const CHUNK: usize = 32;

impl Machine {
    #[inline(never)]
    pub(super) fn native(
        &mut self,
        code: &Code,
        native: Native,
        [first, second]: [Word; 2],
        site: SiteId,
    ) -> Result<Word, Stop> {
        Ok(match native {
            Native::Maths(function) => Word::from_number(function(first.number(), second.number())),
            Native::Relation if first == FUNCTIONS => {
                return Err(Stop::error("attempt to compare functions"));
            }
            Native::Relation => first,
            Native::ToInt => match runtime::int::of_num(first.number()).0 {
                Ok(number) => self.heap.new_int(number),
                Err(fault) => return Err(Stop::error(fault.message())),
            },
            Native::ToNum => Word::from_number(runtime::int::to_num(self.heap.int(first))),
            Native::Ord => Word::from_number(runtime::ord(first.char())),
            Native::Chr => match runtime::try_chr(first.number()) {
                Some(character) => Word::from_char(character),
                None => return Err(Stop::error("value out of range")),
            },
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
            Native::Error => return Err(Stop::Error(self.heap.string(first))),
            Native::Undefined => {
                let function =
                    code.places[site as usize].as_ref().map_or("", |site| &site.function);
                return Err(Stop::Error(runtime::undefined_message(function)));
            }
            Native::Read => {
                let name = self.heap.string(first);
                let failure = |reason| Stop::Error(format!("can't read file \"{name}\": {reason}"));
                let reader = self.host.open(&name, false)?.map_err(failure)?;
                self.contents(code, reader, site)?
            }
            Native::Input => self.contents(code, self.host.input()?, site)?,
            Native::OpenFile => {
                let halves = match self.host.open(&self.heap.string(second), first == Word::TRUE)? {
                    Ok(reader) => [Word::NIL, self.contents(code, reader, site)?],
                    Err(reason) => [self.heap.text(&reason, Word::NIL), Word::NIL],
                };
                self.heap.allocate(Tag::Data, Header::new(2, PAIR), halves.into_iter())
            }
            Native::Variable => match self.host.variable(&self.heap.string(first))? {
                Some(value) => {
                    let value = self.heap.text(&value, Word::NIL);
                    self.heap.cons(value, Word::NIL)
                }
                None => Word::NIL,
            },
            Native::PrintTrace => {
                self.host.warn(&self.heap.string(first))?;
                Word::TRUE
            }
            Native::Fixed => {
                let text = library::try_fixed(first.number(), second.number());
                self.heap.text(&text.map_err(Stop::Error)?, Word::NIL)
            }
            Native::UpperLetter => {
                self.heap.text(&first.char().to_uppercase().to_string(), Word::NIL)
            }
            Native::LowerWord => self.heap.text(&self.heap.string(first).to_lowercase(), Word::NIL),
            Native::ArrayOf => self.array_of(first)?,
            Native::ArraySize => Word::from_number(self.heap.fields(first).len() as f64),
            Native::At => self.element(first, second.number())?,
            Native::Elements => self.elements_from(code, first, second),
            Native::IsPair if first.is(Tag::Data) && self.heap.constructor(first) == PAIR => {
                Word::TRUE
            }
            Native::IsPair => Word::FALSE,
            Native::Characters => self.characters(code, first, site)?,
            Native::Text => {
                let text = &code.strings[first.index()][second.index()..];
                let Some((end, _)) = text.char_indices().nth(CHUNK) else {
                    return Ok(self.heap.text(text, Word::NIL));
                };
                let rest =
                    self.thunk(code.routines.more_text, [first, Word(second.0 + end as u64)]);
                self.heap.text(&text[..end], rest)
            }
        })
    }

    fn contents(
        &mut self,
        code: &Code,
        reader: Box<dyn Reader>,
        site: SiteId,
    ) -> Result<Word, Stop> {
        let reader = self.heap.add_reader(reader);
        self.characters(code, reader, site)
    }

    fn characters(&mut self, code: &Code, reader: Word, site: SiteId) -> Result<Word, Stop> {
        // The next character may be long in coming.
        self.send()?;
        let Some(first) = self.heap.reader(reader).next_char()? else { return Ok(Word::NIL) };
        let rest = self.thunk(code.routines.more_characters, [reader, Word(site.into())]);
        Ok(self.heap.cons(Word::from_char(first), rest))
    }

    pub(super) fn thunk(&mut self, block: BlockId, fields: [Word; 2]) -> Word {
        self.heap.allocate(Tag::Thunk, Header::new(2, block), fields.into_iter())
    }
}
