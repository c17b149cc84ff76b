//! Writing a type that has `Serialize`.
//!
//! | File | Holds |
//! |---|---|
//! | `nested` | The serializer that every value is given. It is two words, so it travels in registers |
//! | `compound` | What is kept of a list or a dictionary between serde's calls |
//! | `public` | [`Serializer`], which owns its encoder and hands each call on to `nested` |

mod compound;
mod nested;
mod public;

pub use self::public::{Serializer, encode};
