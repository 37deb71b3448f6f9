// rustc judges whether a Rust function fits its declaration.
fn length(text: String) -> usize {
    text.len()
}

hope_macros::hope! {
    #[rust(crate::length)]
    dec wrongArgument : num -> num;

    #[rust(crate::length)]
    dec wrongResult : list char -> bool;

    #[rust(crate::length)]
    dec wrongCount : list char # num -> num;

    #[rust(crate::absent)]
    dec missing : num;
}

fn main() {}
