//! Rust's strings as a `list char`. Text stays packed until Hope reads it, and text that Hope has
//! not read comes out in one copy.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::Counterpart;
use crate::list::CHUNK;
use crate::value::Untraced;
use crate::{Error, FromHope, IntoHope, Lazy, List, ToHope};

/// The most bytes of text that a thunk holds in its own cell.
const SHORT: usize = 22;

/// Text that Hope has yet to read.
#[derive(Clone)]
enum Packed {
    /// Some bytes, and how many of them are in use.
    Short([u8; SHORT], u8),
    /// A string, and the byte to go on from.
    Long(Rc<String>, usize),
}

impl Packed {
    #[inline]
    fn of(text: Cow<'_, str>) -> Packed {
        let mut bytes = [0; SHORT];
        let Some(used) = bytes.get_mut(..text.len()) else {
            return Packed::Long(Rc::new(text.into_owned()), 0);
        };
        used.copy_from_slice(text.as_bytes());
        Packed::Short(bytes, text.len() as u8)
    }

    #[inline]
    fn text(&self) -> &str {
        match self {
            Packed::Short(bytes, length) => {
                ::std::str::from_utf8(&bytes[..usize::from(*length)]).expect("it was a `str`")
            }
            Packed::Long(text, start) => &text[*start..],
        }
    }

    #[inline]
    fn into_lazy(self) -> Lazy<List<char>> {
        Lazy::packed(self, |Untraced(packed)| packed.unpack())
    }

    /// The first characters, and a thunk for the rest.
    fn unpack(self) -> List<char> {
        let (text, end) = (self.text(), self.text().char_indices().nth(CHUNK));
        let (Packed::Long(whole, start), Some((length, _))) = (&self, end) else {
            return List::of_values(text.chars(), Lazy::ready(List::Nil));
        };
        let later = Packed::Long(whole.clone(), start + length);
        List::of_values(text[..length].chars(), later.into_lazy())
    }
}

#[inline]
fn pack(text: Cow<'_, str>) -> Lazy<List<char>> {
    Packed::of(text).into_lazy()
}

fn unpack_now(text: Cow<'_, str>) -> List<char> {
    match text.len() {
        0..=CHUNK => List::of_values(text.chars(), Lazy::ready(List::Nil)),
        _ => pack(text).into_value(),
    }
}

impl FromHope<List<char>> for String {
    #[inline]
    fn from_lazy(text: Lazy<List<char>>) -> Result<String, Error> {
        let Some(packed) = text.if_packed() else { return Ok(text.into_value().into()) };
        drop(text);
        Ok(match packed {
            Packed::Long(whole, 0) => Rc::unwrap_or_clone(whole),
            _ => packed.text().to_owned(),
        })
    }
}

macro_rules! strings_come_out {
    ($($string:ty),*) => {$(
        impl FromHope<List<char>> for $string {
            fn from_lazy(text: Lazy<List<char>>) -> Result<Self, Error> {
                String::from_lazy(text).map(Self::from)
            }
        }
    )*};
}

strings_come_out!(Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

macro_rules! strings_go_in {
    ($($($string:ty),+ => $text:expr;)*) => {$($(
        impl<'a> IntoHope for $string {
            type Hope = List<char>;

            fn into_hope(self) -> List<char> {
                let text: fn(Self) -> Cow<'a, str> = $text;
                unpack_now(text(self))
            }

            fn into_lazy(self) -> Lazy<List<char>> {
                let text: fn(Self) -> Cow<'a, str> = $text;
                pack(text(self))
            }
        }

        impl<'a> From<$string> for List<char> {
            fn from(text: $string) -> Self {
                text.into_hope()
            }
        }

        impl<'a> From<$string> for Lazy<List<char>> {
            fn from(text: $string) -> Self {
                text.into_lazy()
            }
        }
    )+)*};
}

strings_go_in! {
    &'a str, &'a &'a str, &'a String, &'a Cow<'a, str> => |text| Cow::Borrowed(text);
    &'a Box<str>, &'a Rc<str>, &'a Arc<str> => |text| Cow::Borrowed(text);
    String => Cow::Owned;
    Box<str> => |text| Cow::Owned(text.into());
    Rc<str>, Arc<str> => |text| Cow::Owned(text.to_string());
    Cow<'a, str> => |text| text;
}

macro_rules! strings_are_lists {
    ($($string:ty),*) => {$(
        impl ToHope<List<char>> for $string {
            #[inline]
            fn try_to_hope(&self) -> Result<Lazy<List<char>>, Error> {
                Ok(pack(Cow::Borrowed(self)))
            }

            #[inline]
            fn text_for_hope(&self) -> Option<&str> {
                Some(self)
            }
        }

        impl Counterpart<List<char>> for $string {}
    )*};
}

strings_are_lists!(str, String, Cow<'_, str>);
