// Descriptions that differ from their Rust types, and values of the wrong type.
struct Point {
    pub x: f64,
    pub y: f64,
}

struct Label(String);

enum Suit {
    Red,
    Black,
}

mod missing_variant {
    hope_macros::hope! {
        #[rust(crate::Suit)]
        data suit == Red;
    }
}

mod unknown_variant {
    hope_macros::hope! {
        #[rust(crate::Suit)]
        data suit == Red ++ Black ++ Green;
    }
}

mod missing_field {
    hope_macros::hope! {
        #[rust(crate::Point)]
        data point == point(x : num);
    }
}

mod wrong_field {
    hope_macros::hope! {
        #[rust(crate::Label)]
        data label == label num;
    }
}

mod hidden {
    hope_macros::hope! {
        abstype label;
        private;
        #[rust(crate::Label)]
        data label == label(list char);
    }
}

hope_macros::hope! {
    uses int;

    dec next : int -> int;
    --- next n <= n + 1;
}

fn main() {
    next(1.5);
}
