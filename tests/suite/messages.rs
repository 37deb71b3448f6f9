//! Slips that learners make, and what is said of them.
