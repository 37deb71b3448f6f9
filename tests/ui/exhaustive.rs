hope_macros::hope! {
    #![exhaustive]
    dec second : list alpha -> alpha;
    --- second(_ :: x :: _) <= x;
    --- second [] <= error "empty";
}

hope_macros::hope! { #![exhuastive] }

hope_macros::hope! { #![dialect = "1990"] }

hope_macros::hope! { #![dialect = "hll"] one = one; }

fn main() {}
