//! What earlier releases wrote still builds and loads.
