//! Hope's values count their references without atomics, so none may reach another thread.
//! This is no trybuild case, since rustc words that error differently where `rust-src` is installed.

use std::marker::PhantomData;

use hope_rt::{Lazy, List};

hope_macros::hope! {
    data boxed == boxed num;
}

/// An inherent method hides the trait's, but only where its bound holds.
struct Probe<T>(PhantomData<T>);

impl<T: Send> Probe<T> {
    fn is_send() -> bool {
        true
    }
}

impl<T: Sync> Probe<T> {
    fn is_sync() -> bool {
        true
    }
}

trait Otherwise {
    fn is_send() -> bool {
        false
    }

    fn is_sync() -> bool {
        false
    }
}

impl<T> Otherwise for Probe<T> {}

#[test]
fn values_are_neither_send_nor_sync() {
    assert!(Probe::<f64>::is_send() && Probe::<f64>::is_sync());
    assert!(!Probe::<Boxed>::is_send() && !Probe::<Boxed>::is_sync());
    assert!(!Probe::<Lazy<f64>>::is_send() && !Probe::<Lazy<f64>>::is_sync());
    assert!(!Probe::<List<char>>::is_send() && !Probe::<List<char>>::is_sync());
}
