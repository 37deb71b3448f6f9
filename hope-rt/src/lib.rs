//! The runtime of Hope programs compiled to Rust by hope2rs.
