// What goes wrong between blocks.
mod closed {
    hope_macros::hope! { dec one : num; --- one <= 1; }
}

mod uses_closed {
    hope_macros::hope! { uses crate::closed; }
}

mod open {
    hope_macros::hope! {
        #![export]
        abstype money;
        private;
        type money == num;
        dec secret : num;
    }
}

mod pries {
    hope_macros::hope! {
        uses crate::open, hope_rt::list;
        dec forged : money;
        --- forged <= 1;
    }
    hope_macros::hope! { uses crate::open; dec told : num; --- told <= secret; }
}

// An error is reported where it is, and not by each user.
mod faulty {
    hope_macros::hope! { #![export] dec half : nmu; }
}

mod uses_faulty {
    hope_macros::hope! { uses crate::faulty; dec quarter : num; --- quarter <= half / 2; }
}

mod others {
    hope_macros::hope! { uses open; }
    hope_macros::hope! { #![export] #![dialect = "1980"] dec one : num; --- one <= 1; }
    hope_macros::hope! { #![runtime = super::runtime] dec two : num; }
    hope_macros::hope!(#![export] #![dialect = "hll"] r"same = \x -> x;");
}

fn main() {
    let _ = hope_macros::hope! { #![export] 1 };
    let _ = open::Money(1.0);
}
