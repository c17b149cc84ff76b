//! A client and a server that exchange records over TCP, with tokio.
//!
//! Run it with `cargo run --example loopback`. It needs the runtime's feature `tokio`.

use std::collections::HashMap;

use bdsp_runtime::stream::Codec;
use bdsp_runtime::{Bdsp, Error, Limits};
use futures_util::{SinkExt, StreamExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::Framed;

#[derive(Bdsp, Debug)]
enum Request {
    Set { key: String, value: Vec<u8> },
    Get { key: String },
}

#[derive(Bdsp, Debug, PartialEq)]
enum Response {
    Stored,
    Found(Vec<u8>),
    NotFound,
}

/// Serves one client until it hangs up.
async fn serve(listener: TcpListener) -> Result<(), Error> {
    let (socket, _) = listener.accept().await?;
    let limits = Limits::DEFAULT.with_record_len(1 << 20);
    let mut client = Framed::new(socket, Codec::<Request, Response>::with_limits(limits));

    let mut store = HashMap::new();
    while let Some(request) = client.next().await {
        let response = match request? {
            Request::Set { key, value } => {
                store.insert(key, value);
                Response::Stored
            }
            Request::Get { key } => store
                .get(&key)
                .cloned()
                .map_or(Response::NotFound, Response::Found),
        };
        client.send(response).await?;
    }
    Ok(())
}

/// Sends each request, and gives the responses.
async fn ask(socket: TcpStream, requests: &[Request]) -> Result<Vec<Response>, Error> {
    let mut server = Framed::new(socket, Codec::<Response, &Request>::new());
    let mut responses = Vec::new();
    for request in requests {
        server.send(request).await?;
        let response = server
            .next()
            .await
            .ok_or_else(|| Error::custom("the server hung up"))??;
        println!("{request:?} -> {response:?}");
        responses.push(response);
    }
    Ok(responses)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    // Port zero lets the system pick a free one.
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let socket = TcpStream::connect(listener.local_addr()?).await?;

    let requests = [
        Request::Set {
            key: "colour".into(),
            value: vec![0, 128, 128],
        },
        Request::Get {
            key: "colour".into(),
        },
        Request::Get { key: "size".into() },
    ];
    let ((), responses) = tokio::try_join!(serve(listener), ask(socket, &requests))?;
    assert_eq!(
        responses,
        [
            Response::Stored,
            Response::Found(vec![0, 128, 128]),
            Response::NotFound
        ]
    );
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
