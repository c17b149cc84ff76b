use crate::decode::{Source, decode_at};
use crate::path_parser::{Step, Steps, unescape};
use crate::{Decode, Error, Head, Kind, Limits, Path, Segment};

/// One value inside encoded bytes, reached without decoding or allocating.
///
/// A view steps over the values before the one that it wants by their size, and checks only the
/// headers that it passes. Its methods fail if one of those is damaged.
///
/// ```
/// use bdsp_runtime::{Dict, Value, View};
///
/// let orders = vec![Dict::from_iter([("price", 9.5)]), Dict::from_iter([("price", 4.25)])];
/// let bytes = bdsp_runtime::to_vec(&Dict::from_iter([("orders", Value::from(orders))]))?;
///
/// let root = View::new(&bytes)?;
/// let price = root.find("orders[1].price")?.expect("it is there");
/// assert_eq!(price.decode::<f64>()?, 4.25);
/// assert!(root.find("orders[2]")?.is_none());
/// # Ok::<(), bdsp_runtime::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct View<'de> {
    input: &'de [u8],
    offset: usize,
    head: Head,
}

impl<'de> View<'de> {
    /// Views the root that `bytes` begins with. Bytes after it are ignored.
    pub fn new(bytes: &'de [u8]) -> Result<Self, Error> {
        Self::at_start_of(bytes, bytes)
    }

    /// The value's type.
    pub fn kind(&self) -> Kind {
        self.head.kind()
    }

    /// Where the value begins in the input.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The value's bytes, header included.
    pub fn as_bytes(&self) -> &'de [u8] {
        &self.input[self.offset..][..self.head.len()]
    }

    /// Decodes the value. An error's path starts here; its offset counts from the input's start.
    pub fn decode<T: Decode<'de>>(&self) -> Result<T, Error> {
        decode_at(self.input, self.offset, Limits::DEFAULT)
    }

    /// The first value under `key`. It is an error if this is not a dictionary.
    pub fn get(&self, key: &str) -> Result<Option<Self>, Error> {
        self.get_by(|found| found == key.as_bytes())
    }

    /// The item at `index`. It is an error if this is not a list.
    pub fn at(&self, index: usize) -> Result<Option<Self>, Error> {
        let mut items = self.items()?;
        for skipped in items.by_ref().take(index) {
            skipped?;
        }
        items.next().transpose()
    }

    /// The value at a [`Path`] such as `orders[3].price`, or `None` if a key or an item on the way
    /// is not there. A bad path is an error, and so is a step into a value of another type.
    pub fn find(&self, path: &str) -> Result<Option<Self>, Error> {
        let mut found = Some(*self);
        for (taken, step) in Steps::new(path).enumerate() {
            let (step, Some(view)) = (step?, found) else {
                continue;
            };
            found = view
                .step(step)
                .map_err(|error| within(error, path, taken))?;
        }
        Ok(found)
    }

    /// The items of this list, which end after the first that is damaged.
    pub fn items(&self) -> Result<impl Iterator<Item = Result<Self, Error>> + use<'de>, Error> {
        let (input, mut rest, mut count) = (self.input, self.body(Kind::List)?, 0);
        Ok(core::iter::from_fn(move || {
            let from_item = core::mem::take(&mut rest);
            from_item.first()?;
            count += 1;
            let item =
                Self::at_start_of(input, from_item).map_err(|error| error.in_index(count - 1));
            Some(item.inspect(|item| rest = &from_item[item.head.len()..]))
        }))
    }

    /// The entries of this dictionary, which end after the first that is damaged.
    pub fn entries(
        &self,
    ) -> Result<impl Iterator<Item = Result<(&'de str, Self), Error>> + use<'de>, Error> {
        let (view, mut rest) = (*self, self.body(Kind::Dict)?);
        Ok(core::iter::from_fn(move || {
            let from_key = core::mem::take(&mut rest);
            from_key.first()?;
            Some(view.source().entry(from_key).and_then(|entry| {
                let key = view.source().text(entry.key, from_key)?;
                rest = entry.after;
                Ok((key, Self::at_start_of(view.input, entry.from_value)?))
            }))
        }))
    }

    fn step(&self, step: Step<'_>) -> Result<Option<Self>, Error> {
        match step {
            Step::Word(key) => self.get(key),
            Step::Index(index) => self.at(index),
            Step::Quoted(text) => self
                .get_by(|key| str::from_utf8(key).is_ok_and(|key| key.chars().eq(unescape(text)))),
        }
    }

    fn get_by(&self, is_wanted: impl Fn(&[u8]) -> bool) -> Result<Option<Self>, Error> {
        let mut rest = self.body(Kind::Dict)?;
        while !rest.is_empty() {
            let entry = self.source().entry(rest)?;
            if is_wanted(entry.key) {
                return Self::at_start_of(self.input, entry.from_value).map(Some);
            }
            rest = entry.after;
        }
        Ok(None)
    }

    /// The value that `rest`, a part of `input`, begins with.
    #[inline]
    fn at_start_of(input: &'de [u8], rest: &'de [u8]) -> Result<Self, Error> {
        let source = Source::new(input, Limits::DEFAULT);
        let (offset, head) = (source.offset(rest), source.head(rest)?);
        Ok(Self {
            input,
            offset,
            head,
        })
    }

    fn body(&self, kind: Kind) -> Result<&'de [u8], Error> {
        Ok(self.source().body(self.as_bytes(), kind)?.0)
    }

    fn source(&self) -> Source<'static> {
        Source::new(self.input, Limits::DEFAULT)
    }
}

impl core::fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "View({} at byte {})", self.kind(), self.offset)
    }
}

/// Puts the first `taken` steps of `path` in front of the error's own.
#[cold]
fn within(error: Error, path: &str, taken: usize) -> Error {
    let outer: Path = Steps::new(path)
        .take(taken)
        .flatten()
        .map(Segment::from)
        .collect();
    outer
        .segments()
        .iter()
        .rfold(error, |error, segment| match segment {
            Segment::Key(key) => error.in_key(key),
            Segment::Index(index) => error.in_index(*index),
        })
}
