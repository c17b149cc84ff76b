//! `SmallVec`, which is written as a `Vec` is. Reading allocates only for items that do not fit inline.

use smallvec::{Array, SmallVec};

use crate::encode::Size;
use crate::types::COLLECTION;
use crate::{Decode, Decoder, Encode, Encoded, Encoder, Error, Internal, Kind};

impl<A: Array<Item: Encode>> Encode for SmallVec<A> {
    const SIZE: Size = COLLECTION;

    #[inline]
    fn encode<'e>(&self, out: Encoder<'e>) -> Result<Encoded<'e>, Error> {
        self.as_slice().encode(out)
    }
}

impl<'de, A: Array<Item: Decode<'de>>> Decode<'de> for SmallVec<A> {
    #[inline]
    fn decode(input: Decoder<'_, 'de>) -> Result<Self, Error> {
        let mut items = Self::new();
        Self::decode_into(input, &mut items)?;
        Ok(items)
    }

    #[inline]
    fn decode_into(input: Decoder<'_, 'de>, place: &mut Self) -> Result<(), Error> {
        if let Some(from_byte) = A::Item::from_byte(Internal)
            && input.kind()? != Kind::List
        {
            let bytes = input.binary()?;
            place.clear();
            place.extend(bytes.iter().copied().map(from_byte));
            return Ok(());
        }
        let (mut list, mut len) = (input.list()?, 0);
        while len < place.len() && !list.is_empty() {
            list.item_with(|input| Decode::decode_into(input, &mut place[len]))?;
            len += 1;
        }
        place.truncate(len);
        while let Some(item) = list.item()? {
            place.push(item);
        }
        Ok(())
    }
}
