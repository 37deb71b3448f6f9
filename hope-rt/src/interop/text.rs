//! Rust's strings as a `list char`. Text stays packed until Hope reads it, and text that Hope has
//! not read comes out in one copy.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::Counterpart;
use crate::list::CHUNK;
use crate::value::Untraced;
use crate::{Error, FromHope, IntoHope, Lazy, List, Opaque, ToHope};

/// The text that a list will be read from.
type Packed = Lazy<Opaque<String>>;

/// The first characters from a byte on, and a thunk for the rest.
fn unpack(packed: Packed, start: usize) -> List<char> {
    let rest = &packed.force()[start..];
    let Some((length, _)) = rest.char_indices().nth(CHUNK) else {
        return List::of_values(rest.chars(), Lazy::ready(List::Nil));
    };
    let later = (packed.clone(), Untraced(start + length));
    let later = Lazy::thunk(later, |(packed, Untraced(start))| unpack(packed, start));
    List::of_values(rest[..length].chars(), later)
}

fn pack(text: Cow<'_, str>) -> Lazy<List<char>> {
    Lazy::converted(Lazy::ready(Opaque::new(text.into_owned())), |packed| unpack(packed, 0))
}

fn unpack_now(text: Cow<'_, str>) -> List<char> {
    match text.len() {
        0..=CHUNK => List::of_values(text.chars(), Lazy::ready(List::Nil)),
        _ => pack(text).into_value(),
    }
}

impl FromHope<List<char>> for String {
    fn from_lazy(text: Lazy<List<char>>) -> Result<String, Error> {
        let Some(packed): Option<Packed> = text.unconverted() else {
            return Ok(text.into_value().into());
        };
        drop(text);
        Ok(Opaque::unwrap_or_clone(packed.into_value()))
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
    String, Box<str> => |text| Cow::Owned(text.into());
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
        }

        impl Counterpart<List<char>> for $string {}
    )*};
}

strings_are_lists!(str, String, Cow<'_, str>);
