//! A summary of all the values seen at one place in the samples.

use std::collections::BTreeMap;
use std::mem;

use indexmap::IndexMap;

/// The longest list that may turn out to be a tuple.
const MAX_TUPLE_LEN: usize = 8;
/// A tag with more values than this, or with longer ones, is data.
const MAX_VARIANTS: usize = 32;
const MAX_VARIANT_LEN: usize = 64;

/// The index of a record in the table that [`super::records`] builds.
pub(super) type RecordId = usize;

/// Records that a merge found to belong to a shared one, which it could not reach.
pub(super) type Deferred = Vec<(RecordId, Record)>;

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub undefined: bool,
    pub boolean: bool,
    pub numbers: Numbers,
    pub string: bool,
    pub binary: bool,
    pub datetime: bool,
    pub lists: Option<Box<Lists>>,
    pub dicts: Option<Box<Dicts>>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Numbers {
    /// The least and the greatest integer.
    pub integers: Option<(i128, i128)>,
    pub singles: bool,
    pub doubles: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lists {
    pub count: u64,
    /// The length, while all lists have the same one.
    pub len: Option<usize>,
    pub items: Items,
}

#[derive(Clone, Debug)]
pub(super) enum Items {
    /// A shape for each position, while the lists may be tuples.
    Positions(Vec<Shape>),
    Uniform(Shape),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Dicts {
    pub entries: Entries,
    /// Neither a struct nor a map holds them all, as when one repeats a key.
    pub needs_any: bool,
    /// How many fields were made in and below these dictionaries.
    pub weight: usize,
    /// The weight at which they were last found not to be maps.
    pub weight_reviewed: usize,
}

#[derive(Clone, Debug)]
pub(super) enum Entries {
    Fields(Record),
    Map(Map),
    Shared(RecordId),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Map {
    /// The keys that are integers in their plain decimal spelling.
    pub integer_keys: Numbers,
    pub has_other_keys: bool,
    pub values: Shape,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Record {
    pub count: u64,
    pub fields: IndexMap<String, Field>,
    /// Kept while every dictionary has the same tag key, with few values.
    pub variants: Option<Variants>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Field {
    /// How many dictionaries had this key.
    pub count: u64,
    pub shape: Shape,
    in_open_dict: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Variants {
    pub tag: &'static str,
    pub by_name: IndexMap<String, Variant>,
}

/// How many dictionaries had one value of the tag, and how many of those had each key.
#[derive(Clone, Debug, Default)]
pub(super) struct Variant {
    pub count: u64,
    pub keys: BTreeMap<String, u64>,
}

impl Default for Items {
    fn default() -> Self {
        Self::Positions(Vec::new())
    }
}

impl Default for Entries {
    fn default() -> Self {
        Self::Fields(Record::default())
    }
}

impl Shape {
    /// A bit for each kind of value seen. Undefined is no kind, and all numbers are one.
    pub(super) fn kinds(&self) -> u8 {
        let containers = [self.lists.is_some(), self.dicts.is_some()];
        let scalars = [
            self.boolean,
            self.numbers.any(),
            self.string,
            self.binary,
            self.datetime,
        ];
        containers
            .into_iter()
            .chain(scalars)
            .fold(0, |bits, seen| bits << 1 | u8::from(seen))
    }

    /// Whether both hold the same kinds, as far as either tells.
    pub(super) fn has_kinds_of(&self, other: &Self) -> bool {
        self.kinds() == other.kinds() || self.kinds() == 0 || other.kinds() == 0
    }

    pub(super) fn merge(&mut self, other: Self, deferred: &mut Deferred) {
        self.undefined |= other.undefined;
        self.boolean |= other.boolean;
        self.numbers.merge(other.numbers);
        self.string |= other.string;
        self.binary |= other.binary;
        self.datetime |= other.datetime;
        match (&mut self.lists, other.lists) {
            (Some(ours), Some(theirs)) => ours.merge(*theirs, deferred),
            (ours @ None, theirs) => *ours = theirs,
            (Some(_), None) => {}
        }
        match (&mut self.dicts, other.dicts) {
            (Some(ours), Some(theirs)) => ours.merge(*theirs, deferred),
            (ours @ None, theirs) => *ours = theirs,
            (Some(_), None) => {}
        }
    }
}

impl Numbers {
    pub(super) fn any(&self) -> bool {
        self.integers.is_some() || self.singles || self.doubles
    }

    pub(super) fn add_integer(&mut self, value: i128) {
        let (least, greatest) = self.integers.unwrap_or((value, value));
        self.integers = Some((least.min(value), greatest.max(value)));
    }

    fn merge(&mut self, other: Self) {
        if let Some((least, greatest)) = other.integers {
            self.add_integer(least);
            self.add_integer(greatest);
        }
        self.singles |= other.singles;
        self.doubles |= other.doubles;
    }
}

impl Lists {
    /// The summary that the item at `index` belongs to. Indexes come in order.
    pub(super) fn item(&mut self, index: usize) -> &mut Shape {
        if index == MAX_TUPLE_LEN {
            self.make_uniform(&mut Deferred::new());
        }
        match &mut self.items {
            Items::Uniform(shape) => shape,
            Items::Positions(shapes) => {
                if shapes.len() == index {
                    shapes.push(Shape::default());
                }
                &mut shapes[index]
            }
        }
    }

    pub(super) fn end_list(&mut self, len: usize) {
        self.len = if self.count == 0 {
            Some(len)
        } else {
            self.len.filter(|&seen| seen == len)
        };
        self.count += 1;
        // Positions that hold containers of one kind join at once, or they would multiply.
        let nests = self
            .shapes()
            .iter()
            .any(|item| item.lists.is_some() || item.dicts.is_some());
        if self.len.is_none() || (nests && !self.is_tuple()) {
            self.make_uniform(&mut Deferred::new());
        }
    }

    pub(super) fn shapes(&self) -> &[Shape] {
        match &self.items {
            Items::Positions(shapes) => shapes,
            Items::Uniform(shape) => std::slice::from_ref(shape),
        }
    }

    pub(super) fn shapes_mut(&mut self) -> &mut [Shape] {
        match &mut self.items {
            Items::Positions(shapes) => shapes,
            Items::Uniform(shape) => std::slice::from_mut(shape),
        }
    }

    /// Whether each position keeps to one kind, and not all to the same.
    pub(super) fn is_tuple(&self) -> bool {
        let kinds = || self.shapes().iter().map(Shape::kinds);
        kinds().all(|kind| kind.count_ones() <= 1)
            && kinds().fold(0, |all, kind| all | kind).count_ones() > 1
    }

    pub(super) fn make_uniform(&mut self, deferred: &mut Deferred) {
        if let Items::Positions(shapes) = &mut self.items {
            let mut all = Shape::default();
            for shape in mem::take(shapes) {
                all.merge(shape, deferred);
            }
            self.items = Items::Uniform(all);
        }
    }

    fn merge(&mut self, mut other: Self, deferred: &mut Deferred) {
        self.count += other.count;
        self.len = self.len.filter(|&len| other.len == Some(len));
        if self.len.is_none() || self.shapes().len() != other.shapes().len() {
            self.make_uniform(deferred);
            other.make_uniform(deferred);
        }
        for (ours, theirs) in self.shapes_mut().iter_mut().zip(other.shapes_mut()) {
            ours.merge(mem::take(theirs), deferred);
        }
    }
}

impl Dicts {
    /// The summary that the value of the field at `index` belongs to.
    pub(super) fn value(&mut self, index: usize) -> &mut Shape {
        match &mut self.entries {
            Entries::Fields(record) => &mut record.fields[index].shape,
            Entries::Map(map) => &mut map.values,
            Entries::Shared(_) => unreachable!("records are shared only after the last sample"),
        }
    }

    /// Treats the keys as data from now on.
    pub(super) fn make_map(&mut self, deferred: &mut Deferred) {
        if let Entries::Fields(record) = &mut self.entries {
            let mut map = Map::default();
            map.add_record(mem::take(record), deferred);
            self.entries = Entries::Map(map);
        }
    }

    fn merge(&mut self, other: Self, deferred: &mut Deferred) {
        self.needs_any |= other.needs_any;
        self.weight = self.weight.max(other.weight);
        match (&mut self.entries, other.entries) {
            (Entries::Fields(ours), Entries::Fields(theirs)) => ours.merge(theirs, deferred),
            (Entries::Shared(id), Entries::Fields(theirs)) => deferred.push((*id, theirs)),
            (Entries::Fields(ours), Entries::Shared(id)) => {
                deferred.push((id, mem::take(ours)));
                self.entries = Entries::Shared(id);
            }
            (Entries::Map(ours), Entries::Fields(theirs)) => ours.add_record(theirs, deferred),
            (Entries::Map(ours), Entries::Map(theirs)) => ours.merge(theirs, deferred),
            (Entries::Fields(ours), Entries::Map(mut theirs)) => {
                theirs.add_record(mem::take(ours), deferred);
                self.entries = Entries::Map(theirs);
            }
            (Entries::Shared(ours), Entries::Shared(theirs)) if *ours == theirs => {}
            // A shared record stays as it is for its other users, so only `any` fits both.
            (Entries::Shared(_), _) | (_, Entries::Shared(_)) => self.needs_any = true,
        }
    }
}

impl Map {
    pub(super) fn add_key(&mut self, key: &str) {
        match key.parse::<i128>() {
            Ok(number) if number.to_string() == key => self.integer_keys.add_integer(number),
            _ => self.has_other_keys = true,
        }
    }

    fn add_record(&mut self, record: Record, deferred: &mut Deferred) {
        for (key, field) in record.fields {
            self.add_key(&key);
            self.values.merge(field.shape, deferred);
        }
    }

    fn merge(&mut self, other: Self, deferred: &mut Deferred) {
        self.integer_keys.merge(other.integer_keys);
        self.has_other_keys |= other.has_other_keys;
        self.values.merge(other.values, deferred);
    }
}

impl Record {
    /// Counts `key` in the open dictionary and gives its field's index.
    pub(super) fn add_key(&mut self, key: &str, previous: Option<usize>) -> usize {
        let index = self.field_index(key, previous);
        let field = &mut self.fields[index];
        field.count += u64::from(!mem::replace(&mut field.in_open_dict, true));
        index
    }

    /// A new field goes right after the one that it followed, which keeps the samples' order.
    fn field_index(&mut self, key: &str, previous: Option<usize>) -> usize {
        self.fields.get_index_of(key).unwrap_or_else(|| {
            let index = previous.map_or(0, |previous| previous + 1);
            self.fields
                .shift_insert(index, key.to_owned(), Field::default());
            index
        })
    }

    pub(super) fn end_dict(&mut self, tag: Option<(&'static str, String)>) {
        let keys = self
            .fields
            .iter_mut()
            .filter_map(|(key, field)| mem::take(&mut field.in_open_dict).then_some(key));
        let variants = match tag {
            Some((tag, name))
                if name.len() <= MAX_VARIANT_LEN
                    && (self.count == 0 || self.variants.is_some()) =>
            {
                let keys = keys.map(|key| (key.clone(), 1)).collect();
                let by_name = IndexMap::from([(name, Variant { count: 1, keys })]);
                Some(Variants { tag, by_name })
            }
            _ => {
                keys.for_each(drop);
                None
            }
        };
        self.add_dicts(1, variants);
    }

    pub(super) fn is_required(&self, field: &Field) -> bool {
        field.count == self.count && !field.shape.undefined
    }

    pub(super) fn merge(&mut self, other: Self, deferred: &mut Deferred) {
        let mut previous = None;
        for (key, theirs) in other.fields {
            let index = self.field_index(&key, previous);
            let ours = &mut self.fields[index];
            ours.count += theirs.count;
            ours.shape.merge(theirs.shape, deferred);
            previous = Some(index);
        }
        self.add_dicts(other.count, other.variants);
    }

    fn add_dicts(&mut self, count: u64, variants: Option<Variants>) {
        self.variants = match self.count {
            0 => variants,
            _ => self
                .variants
                .take()
                .zip(variants)
                .and_then(|(ours, theirs)| ours.merge(theirs)),
        };
        self.count += count;
    }
}

impl Variants {
    fn merge(mut self, other: Self) -> Option<Self> {
        for (name, theirs) in other.by_name {
            let ours = self.by_name.entry(name).or_default();
            ours.count += theirs.count;
            for (key, count) in theirs.keys {
                *ours.keys.entry(key).or_default() += count;
            }
        }
        (self.tag == other.tag && self.by_name.len() <= MAX_VARIANTS).then_some(self)
    }
}
