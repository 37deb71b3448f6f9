// What a type holds decides what it can derive.
mod plain {
    hope_macros::hope! { #![export] data plain == plain; }
}

hope_macros::hope! {
    uses crate::plain;

    abstype later, never;

    #[derive(Eq, Hash)]
    data action == action(list later);
    type later == num -> num;

    #[rust(String)]
    abstype text;

    #[derive(Ord)]
    data label == label text;

    #[derive(Hash)]
    data void == void never;

    #[derive(Hash, Serialize)]
    data wrapper == wrapper plain;
}

fn main() {}
