//! The tokio codec under a real `Framed`, over a connection that fails or falls short at any byte.

use std::collections::VecDeque;
use std::io;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker, ready};

use bdsp_runtime::stream::{Codec, Reader};
use bdsp_runtime::to_vec;
use futures_util::{SinkExt, StreamExt};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio_util::codec::Framed;

type Record = (usize, String);

#[derive(Clone, Copy, Debug)]
enum Step {
    Pass(usize),
    Wait,
    Fail,
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let pass = (1..20_usize).prop_map(Step::Pass);
    vec(
        prop_oneof![4 => pass, 1 => Just(Step::Wait), 1 => Just(Step::Fail)],
        0..12,
    )
}

fn records() -> impl Strategy<Value = Vec<Record>> {
    vec("[aé]{0,9}", 1..6).prop_map(|texts| texts.into_iter().enumerate().collect())
}

/// Reads from the front of `bytes` and writes to the back, as `steps` allow.
struct Connection {
    bytes: Vec<u8>,
    steps: VecDeque<Step>,
}

impl Connection {
    fn new(bytes: Vec<u8>, steps: Vec<Step>) -> Self {
        let steps = steps.into();
        Self { bytes, steps }
    }

    fn allow(&mut self, wanted: usize) -> Poll<io::Result<usize>> {
        match self.steps.pop_front().unwrap_or(Step::Pass(wanted)) {
            Step::Pass(len) => Poll::Ready(Ok(len.min(wanted))),
            Step::Wait => Poll::Pending,
            Step::Fail => Poll::Ready(Err(io::ErrorKind::TimedOut.into())),
        }
    }
}

impl AsyncRead for Connection {
    fn poll_read(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let wanted = self.bytes.len().min(buffer.remaining());
        let len = ready!(self.allow(wanted))?;
        buffer.put_slice(self.bytes.drain(..len).as_slice());
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Connection {
    fn poll_write(
        mut self: Pin<&mut Self>,
        _: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        let len = ready!(self.allow(bytes.len()))?;
        self.bytes.extend(&bytes[..len]);
        Poll::Ready(Ok(len))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

/// A `Connection` is ready again as soon as it is asked, so nothing needs waking.
fn run<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(output) = future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
        {
            return output;
        }
    }
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_was_reported_sent_is_read(records in records(), steps in steps()) {
        let mut framed = Framed::new(Connection::new(Vec::new(), steps), Codec::<(), &Record>::new());
        let sent: Vec<_> = records.iter().filter(|record| run(framed.send(record)).is_ok()).collect();
        let stream = framed.into_inner().bytes;
        let read: Vec<Record> = Reader::new(&stream[..]).records().map_while(Result::ok).collect();
        // `Framed` keeps what it could not send, and sends that first.
        prop_assert!(records.starts_with(&read));
        prop_assert!(sent.iter().all(|record| read.contains(record)));
    }

    #[test]
    fn only_what_was_written_is_received(records in records(), steps in steps(), cut in 0..8_usize) {
        let mut stream: Vec<_> = records.iter().flat_map(|record| to_vec(record).unwrap()).collect();
        stream.truncate(stream.len().saturating_sub(cut).max(1));
        let blocking: Vec<Record> = Reader::new(&stream[..]).records().map_while(Result::ok).collect();
        let framed = Framed::new(Connection::new(stream, steps), Codec::<Record>::new());
        let items: Vec<_> = run(framed.collect());
        let timed_out = items.iter().any(|item| item.as_ref().is_err_and(|error| error.kind() == bdsp_runtime::ErrorKind::Io));
        let read: Vec<_> = items.into_iter().flatten().collect();
        prop_assert!(blocking.starts_with(&read) && (timed_out || read == blocking));
    }
}

#[test]
fn a_recovering_codec_carries_on_after_a_bad_record() {
    let stream = [to_vec(&(1,)), to_vec(&("x",)), to_vec(&(3,))].map(Result::unwrap);
    let connection = Connection::new(stream.concat(), Vec::new());
    let items: Vec<_> = run(Framed::new(connection, Codec::<(u8,)>::new().recovering()).collect());
    let items = items
        .into_iter()
        .map(|item| item.unwrap().map_err(|error| error.to_string()));
    let error = "record 2: [0]: expected an integer, found a string at byte 6";
    assert_eq!(
        Vec::from_iter(items),
        [Ok((1,)), Err(error.into()), Ok((3,))]
    );
}
