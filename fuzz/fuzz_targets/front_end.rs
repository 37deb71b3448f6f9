//! Any bytes, in either dialect of Hope, give sound Core or errors that can be shown.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| hope2rs::internal::exercise_front_end(bytes));
