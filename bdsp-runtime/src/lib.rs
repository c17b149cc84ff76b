//! Reads and writes BDSP, a compact self-describing binary format.
