//! The bdsp command.
