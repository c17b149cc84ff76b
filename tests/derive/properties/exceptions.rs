//! The values that encode and yet do not read back equal, as `docs/attributes.md` lists them. Attributes
//! that say so themselves are tested with the others.

use std::collections::BTreeMap;
use std::net::{Ipv6Addr, SocketAddrV6};

use bdsp_runtime::{Bdsp, Dict, Encode, EncodeKey, Encoded, Encoder, Error, ErrorKind, Value};
use bdsp_runtime::{from_slice, to_vec};

#[test]
fn a_flattened_undefined_is_an_empty_dictionary() {
    #[derive(Bdsp)]
    struct Host {
        #[bdsp(flatten)]
        part: Value,
    }

    let bytes = to_vec(&Host {
        part: Value::Undefined,
    })
    .unwrap();
    assert_eq!(
        from_slice::<Host>(&bytes).unwrap().part,
        Value::from(Dict::default())
    );
}

#[test]
fn a_socket_address_loses_its_flowinfo() {
    let address = |flowinfo| [SocketAddrV6::new(Ipv6Addr::LOCALHOST, 80, flowinfo, 3)];
    let bytes = to_vec(&address(7)).unwrap();
    assert_eq!(from_slice::<[SocketAddrV6; 1]>(&bytes).unwrap(), address(0));
}

#[test]
fn two_keys_with_one_text_are_written_and_not_read() {
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct Lower(&'static str);

    impl Encode for Lower {
        fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
            self.0.to_lowercase().encode(out)
        }
    }

    impl EncodeKey for Lower {}

    let bytes = to_vec(&BTreeMap::from([(Lower("a"), 1), (Lower("A"), 2)])).unwrap();
    let error = from_slice::<BTreeMap<String, u8>>(&bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::RepeatedKey);
}
