//! Writing a type that has `Serialize`.
//!
//! | File | Holds |
//! |---|---|
//! | `nested` | The serializer that every value is given. It is two words, so it travels in registers |
//! | `compound` | What is kept of a list or a dictionary between serde's calls |
//! | `key` | The keys of maps |
//! | `public` | [`Serializer`], which owns its encoder and hands each call on to `nested` |

mod compound;
mod key;
mod nested;
mod public;

pub use self::public::{Serializer, encode};
