// Each of these would otherwise build, and mean something else.
hope_macros::hope! {
    dec admit : bool # bool # num -> bool;
    --- admit(paid, banned, age) <=
        paid and
        !banned and
        age >= 18;

    dec nul : list char;
    --- nul <= "\012";
}

hope_macros::hope! {
    data tier == basic ++ silver ++ gold ++ staff;
    dec rate : tier -> num;
    --- rate basic <= 0;
    --- rate silver <= 3;
    --- rate glod <= 7;
}

mod even {
    hope_macros::hope! {
        #![export]
        abstype even;
        private;
        type even == num;
    }
}

mod stored {
    hope_macros::hope! {
        uses crate::even;
        #[derive(Deserialize)]
        data count == count even;
    }
}

fn main() {}
