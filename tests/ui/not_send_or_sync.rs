hope_macros::hope! {
    data boxed == boxed num;
}

fn send<T: Send>() {}
fn share<T: Sync>() {}

fn main() {
    send::<Boxed>();
    share::<hope_rt::Lazy<f64>>();
}
