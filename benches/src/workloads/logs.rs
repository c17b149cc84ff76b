//! HTTP access logs: mostly short strings.

use anyhow::Result;
use fastrand::Rng;

use super::{one_of, seeded, typed};
use crate::Entry;

records! {
    records {
        pub struct Logs<S> {
            pub logs: Vec<Log<S>>,
        }

        pub struct Log<S> {
            pub address: Address,
            pub identity: S,
            pub user: S,
            pub date: S,
            pub request: S,
            pub status: u16,
            pub size: u64,
        }

        #[repr(C)]
        pub struct Address {
            pub a: u8,
            pub b: u8,
            pub c: u8,
            pub d: u8,
        }
    }
}

pub(super) const COUNT: usize = 10_000;

pub(super) fn owned() -> Result<Vec<Entry>> {
    let logs = vec![sample(COUNT)];
    let entries = typed::entries::<keyed::Logs<String>, keyless::Logs<String>>(&logs)?;
    typed::with_prost::<_, proto::Logs>(entries, logs)
}

pub(super) fn borrowed() -> Result<Vec<Entry>> {
    typed::entries::<keyed::Logs<&str>, keyless::Logs<&str>>(&[sample(COUNT)])
}

pub(super) fn sample(count: usize) -> keyed::Logs<String> {
    keyed::Logs {
        logs: seeded(count, log),
    }
}

fn log(rng: &mut Rng) -> keyed::Log<String> {
    let [a, b, c, d] = rng.u32(..).to_be_bytes();
    let date = format!(
        "{:02}/{}/{}:{:02}:{:02}:{:02} +0000",
        rng.u8(1..29),
        one_of(rng, &["Feb", "Jun", "Sep", "Dec"]),
        rng.u16(2015..2027),
        rng.u8(..24),
        rng.u8(..60),
        rng.u8(..60),
    );
    let method = one_of(rng, &["GET", "GET", "GET", "POST", "HEAD", "PATCH"]);
    let path = match rng.u8(..4) {
        0 => "/".into(),
        1 => "/favicon.ico".into(),
        2 => format!("/api/orders/{}", rng.u32(..1_000_000)),
        _ => format!("/assets/bundle-{:08x}.min.js", rng.u32(..)),
    };
    keyed::Log {
        address: keyed::Address { a, b, c, d },
        identity: "-".into(),
        user: one_of(rng, &["-", "-", "admin", "ci", "crawler", "backup-job"]).into(),
        date,
        request: format!("{method} {path} HTTP/1.1"),
        status: one_of(rng, &[200, 200, 200, 204, 301, 304, 404, 500]),
        size: rng.u64(..5_000_000),
    }
}

mod proto {
    use super::{keyed, typed::convert};

    #[derive(PartialEq, prost::Message)]
    pub struct Logs {
        #[prost(message, repeated, tag = "1")]
        logs: Vec<Log>,
    }

    #[derive(PartialEq, prost::Message)]
    struct Log {
        #[prost(fixed32, tag = "1")]
        address: u32,
        #[prost(string)]
        identity: String,
        #[prost(string)]
        user: String,
        #[prost(string)]
        date: String,
        #[prost(string)]
        request: String,
        #[prost(uint32)]
        status: u32,
        #[prost(uint64)]
        size: u64,
    }

    impl From<keyed::Logs<String>> for Logs {
        fn from(logs: keyed::Logs<String>) -> Self {
            Self {
                logs: convert(logs.logs),
            }
        }
    }

    impl From<keyed::Log<String>> for Log {
        fn from(log: keyed::Log<String>) -> Self {
            let keyed::Address { a, b, c, d } = log.address;
            Self {
                address: u32::from_be_bytes([a, b, c, d]),
                identity: log.identity,
                user: log.user,
                date: log.date,
                request: log.request,
                status: log.status.into(),
                size: log.size,
            }
        }
    }
}
