//! Types that are marked `#[bdsp(serde)]`, with the bridge as their oracle.
#![deny(warnings)]

/// Gives each type the derives and the attribute.
macro_rules! adopt {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[derive(bdsp_runtime::Bdsp, bdsp_runtime::BdspSchema)]
        #[bdsp(serde)]
        $item
    )*};
}

mod described;
mod enums;
mod fields;
mod flatten;
mod generics;
mod oracle;
mod origins;
mod overrides;
mod structs;
