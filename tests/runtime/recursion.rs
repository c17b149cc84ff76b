//! Types that hold each other with no document between them, which the depth limit does not see.

use std::cell::RefCell;
use std::rc::Rc;

use bdsp_runtime::{Bdsp, ErrorKind, from_slice, to_vec};

#[derive(Bdsp, Debug)]
struct Ping(Option<Box<Pong>>);

#[derive(Bdsp, Debug)]
struct Pong(Option<Rc<RefCell<Ping>>>);

#[test]
fn newtypes_that_hold_each_other_are_refused_when_read() {
    let error = from_slice::<[Ping; 1]>(&to_vec(&[1]).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(from_slice::<[Ping; 1]>(&to_vec(&[()]).unwrap()).is_ok());
}

#[test]
fn a_cycle_of_newtypes_is_refused_when_written() {
    let ping = Rc::new(RefCell::new(Ping(None)));
    ping.replace(Ping(Some(Box::new(Pong(Some(ping.clone()))))));
    assert_eq!(to_vec(&[&ping]).unwrap_err().kind(), ErrorKind::TooDeep);
    ping.replace(Ping(None));
}

#[test]
fn pointers_side_by_side_do_not_add_up() {
    let boxes = vec![Box::new(true); 2000];
    assert_eq!(
        from_slice::<Vec<Box<bool>>>(&to_vec(&boxes).unwrap()).unwrap(),
        boxes
    );
}
