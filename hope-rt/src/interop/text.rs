//! Rust's strings as a `list char`. Text stays packed until Hope reads it, and text that Hope has
//! not read comes out in one copy.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use super::Counterpart;
use crate::cell::ShortText;
use crate::list::{CHUNK, SHORT_TEXT};
use crate::value::Untraced;
use crate::{Error, FromHope, IntoHope, Lazy, List, ToHope};

/// Text that Hope has yet to read.
#[derive(Clone)]
enum Packed {
    Short(ShortText),
    /// A string, and the byte to go on from.
    Long(Rc<String>, usize),
}

impl Packed {
    #[inline]
    fn text(&self) -> &str {
        match self {
            Packed::Short(text) => text.as_str(),
            Packed::Long(text, start) => &text[*start..],
        }
    }

    #[inline]
    fn into_lazy(self, fill: impl FnOnce(&mut Packed)) -> Lazy<List<char>> {
        Lazy::packed(self, fill, |Untraced(packed)| packed.unpack())
    }

    /// The first characters, and a thunk for the rest.
    fn unpack(self) -> List<char> {
        let (text, end) = (self.text(), self.text().char_indices().nth(CHUNK));
        let (Packed::Long(whole, start), Some((length, _))) = (&self, end) else {
            return List::of_values(text.chars(), Lazy::ready(List::Nil));
        };
        let later = Packed::Long(whole.clone(), start + length);
        List::of_values(text[..length].chars(), later.into_lazy(|_| ()))
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn pack(text: Cow<'_, str>) -> Lazy<List<char>> {
    if text.len() > SHORT_TEXT {
        return pack_long(text.into_owned());
    }
    // Bytes that had just been copied elsewhere could be moved only once those stores had finished.
    Packed::Short(ShortText::default()).into_lazy(|packed| {
        if let Packed::Short(short) = packed {
            short.push_str(&text)
        }
    })
}

fn pack_long(text: String) -> Lazy<List<char>> {
    Packed::Long(Rc::new(text), 0).into_lazy(|_| ())
}

fn unpack_now(text: Cow<'_, str>) -> List<char> {
    match text.len() {
        0..=CHUNK => List::of_values(text.chars(), Lazy::ready(List::Nil)),
        _ => pack(text).into_value(),
    }
}

/// A whole string is not copied, if this is the last handle to it.
fn long_or_unpacked(text: Lazy<List<char>>) -> Box<str> {
    let Some(packed) = text.if_packed(Packed::clone) else {
        return String::from(text.into_value()).into();
    };
    drop(text);
    match packed {
        Packed::Long(whole, 0) => Rc::unwrap_or_clone(whole).into(),
        _ => packed.text().into(),
    }
}

impl FromHope<List<char>> for String {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_lazy(text: Lazy<List<char>>) -> Result<String, Error> {
        let short = text.if_packed(|packed| match packed {
            Packed::Short(text) => Some(Box::from(text.as_str())),
            Packed::Long(..) => None,
        });
        // Unlike a `String`, a box stays in registers.
        Ok(short.flatten().unwrap_or_else(|| long_or_unpacked(text)).into_string())
    }
}

macro_rules! strings_come_out {
    ($($string:ty),*) => {$(
        impl FromHope<List<char>> for $string {
            #[inline]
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

            #[inline]
            fn into_hope(self) -> List<char> {
                let text: fn(Self) -> Cow<'a, str> = $text;
                unpack_now(text(self))
            }

            #[inline]
            fn into_lazy(self) -> Lazy<List<char>> {
                let text: fn(Self) -> Cow<'a, str> = $text;
                pack(text(self))
            }
        }

        impl<'a> From<$string> for List<char> {
            #[inline]
            fn from(text: $string) -> Self {
                text.into_hope()
            }
        }

        impl<'a> From<$string> for Lazy<List<char>> {
            #[inline]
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
