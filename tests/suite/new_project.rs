//! `hope2rs new`.
