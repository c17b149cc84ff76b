//! The derive macros of bdsp-runtime.
