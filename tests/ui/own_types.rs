// What `#[types]` cannot make a Hope type of. The block that uses the module adds no error.
#[hope_macros::types]
mod model {
    use std::time::Instant;

    pub struct Unknown {
        pub when: Option<Instant>,
        pub borrowed: &'static str,
        pub nothing: (),
        pub skipped: Vec<Skipped>,
    }

    #[hope(skip)]
    pub struct Skipped;

    pub struct Borrowing<'a, const N: usize>(#[hope(opaque)] pub &'a [u8; N]);

    pub struct Generic<T>(#[hope(opaque)] pub std::cell::Cell<T>);

    pub enum Never {}

    pub struct X;

    #[hope(opaque)]
    pub struct Misplaced;

    pub enum Marked {
        #[hope(skip)]
        Skipped,
        #[cfg(unix)]
        Unix,
        Misspelt(#[hope(opake)] Instant),
    }
}

hope_macros::hope! {
    uses crate::model;

    dec same : Unknown -> Unknown;
    --- same x <= x;
}

// Variants that share a name are written with that of their type.
#[hope_macros::types]
mod switches {
    pub enum Lamp {
        On,
        Off,
    }

    pub enum Fan {
        On,
        Off,
    }
}

mod in_a_pattern {
    hope_macros::hope! {
        uses crate::switches;

        dec isLit : Lamp -> bool;
        --- isLit On <= true;
    }
}

mod in_an_expression {
    hope_macros::hope! {
        uses crate::switches;

        dec dark : Lamp;
        --- dark <= Off;
    }
}

#[hope_macros::types]
struct NoModule;

#[hope_macros::types(everything)]
mod with_an_argument {}

fn main() {}
