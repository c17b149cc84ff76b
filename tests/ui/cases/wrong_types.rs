use bdsp_runtime::Bdsp;

mod for_bool {
    use bdsp_runtime::{Decoder, Encode, Encoded, Encoder, Error};

    pub fn encode<'e>(value: &bool, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        value.encode(out)
    }

    pub fn decode(input: Decoder<'_, '_>) -> Result<bool, Error> {
        input.decode()
    }
}

#[derive(Bdsp)]
struct Fields {
    #[bdsp(default = 'x')]
    wrong_default: u8,
    #[bdsp(default = "untitled")]
    text_for_a_function: String,
    #[bdsp(with = "no_such_module")]
    no_module: u8,
    #[bdsp(with = "for_bool")]
    wrong_module: u8,
}

#[derive(Bdsp)]
struct Proxy;

#[derive(Bdsp)]
#[bdsp(try_from = "Proxy", into = "Proxy")]
struct NoConversion;

#[derive(Bdsp)]
enum Other {
    #[bdsp(other)]
    Unknown(Proxy),
}

fn main() {}
