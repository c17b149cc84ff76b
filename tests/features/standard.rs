//! The rarer types of the standard library. Serde's own impls say what shape each should have.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{Saturating, Wrapping};
use std::ops::{Bound, Range};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicUsize};
use std::sync::{Mutex, RwLock};
use std::time::Duration;

use bdsp_runtime::{Bdsp, BdspSchema, ErrorKind, Value, from_slice, to_vec};

use crate::{agree, dict, message, recast, written};

#[test]
fn structs_and_enums() {
    agree([Duration::ZERO, Duration::new(1, 5), Duration::MAX]);
    agree((1..300, 'a'..='z', 1.., ..String::from("end")));
    agree([Ok(vec![1_u8]), Err("long".repeat(100))]);
    agree([Ok::<(), u8>(()), Err(1)]);
    agree([Bound::Unbounded, Bound::Included(1), Bound::Excluded(2)]);
    assert_eq!(
        from_slice::<Bound<u8>>(&to_vec(&Bound::<u8>::Unbounded).unwrap()).unwrap(),
        Bound::Unbounded
    );
}

#[test]
fn a_duration_carries_its_nanoseconds_or_is_refused() {
    let duration = |secs: u64| {
        recast::<Duration>(dict([
            ("nanos", 1_500_000_000.into()),
            ("secs", secs.into()),
        ]))
    };
    assert_eq!(duration(1).unwrap(), Duration::from_millis(2500));
    assert_eq!(
        message(duration(u64::MAX)),
        "[0]: 18446744073709551615 s and 1500000000 ns does not fit Duration at byte 2"
    );
    assert_eq!(
        message(recast::<Range<u8>>(dict([("start", 1.into())]))),
        r#"[0]: the key "end" is missing at byte 2"#
    );
}

#[test]
fn infallible_is_never_read() {
    assert_eq!(
        recast::<Result<u8, Infallible>>(Ok::<u8, Infallible>(1)).unwrap(),
        Ok(1)
    );
    let error = recast::<Result<u8, Infallible>>(Err::<u8, ()>(()));
    assert_eq!(
        message(error),
        "[0].Err: no value is an `Infallible` at byte 9"
    );
}

#[test]
fn addresses_are_text_and_keys() {
    let (v4, v6) = (Ipv4Addr::new(192, 0, 2, 1), Ipv6Addr::LOCALHOST);
    agree((
        v4,
        v6,
        IpAddr::V4(v4),
        SocketAddrV4::new(v4, 80),
        SocketAddrV6::new(v6, 80, 0, 3),
    ));
    agree(BTreeMap::from([(SocketAddr::from((v6, 443)), 1)]));
    assert_eq!(
        message(recast::<IpAddr>("localhost")),
        r#"[0]: expected an IP address, found "localhost" (invalid IP address syntax) at byte 2"#
    );
}

#[test]
fn paths_are_text_and_may_be_borrowed() {
    let path = Path::new("dir/é.txt");
    agree((
        path.to_owned(),
        Box::<Path>::from(path),
        BTreeMap::from([(path.to_owned(), 1)]),
    ));
    let bytes = to_vec(&[path, path]).unwrap();
    let (plain, cow): (&Path, Cow<Path>) = from_slice(&bytes).unwrap();
    assert_eq!(plain, path);
    assert!(matches!(cow, Cow::Borrowed(read) if read == path));
}

#[test]
#[cfg(unix)]
fn a_path_that_is_not_text_is_refused() {
    use std::os::unix::ffi::OsStrExt;

    let path = Path::new(std::ffi::OsStr::from_bytes(b"a\xff"));
    assert_eq!(
        message(to_vec(&[path])),
        r#"[0]: the path "a\xFF" is not UTF-8"#
    );
}

#[test]
fn wrappers_are_their_content() {
    agree((
        Wrapping(1_u8),
        Saturating(-1_i64),
        Reverse(String::from("a")),
        Cell::new(1),
        RefCell::new(vec![1_u8]),
    ));
    agree(BTreeMap::from([(Reverse(1), ()), (Reverse(2), ())]));

    let shared = (
        Mutex::new(1),
        RwLock::new("a"),
        AtomicBool::new(true),
        AtomicI32::new(-1),
    );
    assert_eq!(written(&shared), written((1, "a", true, -1)));
    let (mutex, lock, atomic): (Mutex<u8>, RwLock<u8>, AtomicUsize) = recast((1, 2, 3)).unwrap();
    assert_eq!(
        (
            mutex.into_inner().unwrap(),
            lock.into_inner().unwrap(),
            atomic.into_inner()
        ),
        (1, 2, 3)
    );
}

#[test]
fn an_option_in_a_cell_is_still_an_option() {
    #[derive(Bdsp, Debug, PartialEq)]
    #[bdsp(omit_none)]
    struct Cached {
        total: RefCell<Option<u8>>,
    }

    let empty = Cached {
        total: RefCell::new(None),
    };
    assert_eq!(written(&empty), dict([]));
    assert_eq!(recast::<Cached>(dict([])).unwrap(), empty);
    let _guard = empty.total.borrow_mut();
    assert_eq!(
        message(to_vec(&empty)),
        "total: the `RefCell` is borrowed mutably"
    );
}

#[test]
fn a_poisoned_lock_is_an_error() {
    let (mutex, lock) = (Mutex::new(1), RwLock::new(1));
    let poisoner = std::panic::catch_unwind(|| {
        let _guards = (mutex.lock(), lock.write());
        panic!("while holding both");
    });
    assert!(poisoner.is_err());
    assert_eq!(message(to_vec(&[mutex])), "[0]: the `Mutex` is poisoned");
    assert_eq!(message(to_vec(&[lock])), "[0]: the `RwLock` is poisoned");
}

#[test]
fn a_cycle_through_a_cell_is_too_deep() {
    #[derive(Bdsp)]
    struct Node {
        next: Option<Rc<RefCell<Node>>>,
    }

    let node = Rc::new(RefCell::new(Node { next: None }));
    node.borrow_mut().next = Some(node.clone());
    assert_eq!(to_vec(&node).unwrap_err().kind(), ErrorKind::TooDeep);
    node.borrow_mut().next = None;
    assert_eq!(written(node), dict([("next", Value::Undefined)]));
}

#[test]
fn each_has_a_schema() {
    #[derive(Bdsp, BdspSchema)]
    struct Job {
        timeout: Duration,
        peers: BTreeMap<IpAddr, PathBuf>,
        pages: Range<u32>,
        until: Bound<u32>,
        outcome: Result<u8, Infallible>,
        cache: Mutex<Option<Vec<Wrapping<u8>>>>,
        done: AtomicBool,
    }

    let schema = Job::schema();
    schema.check().unwrap();
    assert_eq!(schema.to_string(), include_str!("job.bdspschema"));
}
