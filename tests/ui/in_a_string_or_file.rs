hope_macros::hope!(
    r#"
    dec one : num;
    --- one <= 'x';
    "#
);

hope_macros::include_hope!("faulty.hop");

hope_macros::hope! { uses faulty; }

hope_macros::include_hope!("absent.hop");

hope_macros::include_hope!(faulty);

fn main() {}
