//! The .bdspschema language.
