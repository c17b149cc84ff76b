//! The schemas of this run, each with its generated code and with values that the code wrote.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use bdsp_agreement::{Data, FAMILIES, Generated};
use bdsp_schema::{Definition, Field, Payload, Schema, Shape, Tagging, Type};
use fastrand::Rng;

use crate::inputs::inputs;
use crate::values::Values;

const VALUES: usize = 150;

pub(crate) struct Family {
    pub title: &'static str,
    pub seed: u64,
    /// The keys and names of all versions.
    pub words: Vec<String>,
    pub versions: Vec<Version>,
    /// What the versions wrote, intact and damaged.
    pub inputs: Vec<Vec<u8>>,
}

pub(crate) struct Version {
    pub schema: Schema,
    /// Every key, tag, name of a variant and alias.
    pub words: BTreeSet<String>,
    pub generated: &'static Generated,
    pub samples: Vec<Sample>,
}

/// A value, and the bytes that generated code wrote for it.
pub(crate) struct Sample {
    pub data: Data,
    pub bytes: Vec<u8>,
}

pub(crate) fn families() -> &'static [Family] {
    static LOADED: LazyLock<Vec<Family>> =
        LazyLock::new(|| FAMILIES.iter().map(Family::load).collect());
    &LOADED
}

pub(crate) fn root() -> Type {
    Type::named("Root")
}

impl Family {
    fn load(family: &'static bdsp_agreement::Family) -> Self {
        let mut versions: Vec<Version> = family.versions.iter().map(Version::load).collect();
        let words: BTreeSet<&String> = versions.iter().flat_map(|version| &version.words).collect();
        let words: Vec<String> = words.into_iter().cloned().collect();
        let mut rng = Rng::with_seed(family.seed);
        for version in &mut versions {
            version.samples = version.sample(&words, rng.fork(), VALUES).collect();
        }
        let written: Vec<Vec<&[u8]>> = versions.iter().map(Version::written).collect();
        Self {
            inputs: inputs(&written, &words, rng),
            title: family.title,
            seed: family.seed,
            words,
            versions,
        }
    }
}

impl Version {
    fn load(generated: &'static Generated) -> Self {
        let schema = Schema::load(generated.path).unwrap_or_else(|error| panic!("{error}"));
        Self {
            words: words(&schema),
            schema,
            generated,
            samples: Vec::new(),
        }
    }

    /// Makes `count` random values, and gives those that are new and encode without an error.
    pub(crate) fn sample<'a>(
        &'a self,
        words: &'a [String],
        rng: Rng,
        count: usize,
    ) -> impl Iterator<Item = Sample> + 'a {
        let mut values = Values::new(&self.schema, words, rng);
        let mut seen = BTreeSet::new();
        (0..count).filter_map(move |_| {
            let data = (self.generated.normalize)(&values.of(&root())?);
            let bytes = (self.generated.write)(&data).ok()?;
            (seen.insert(format!("{data:?}"))).then_some(Sample { data, bytes })
        })
    }

    /// Whether some type has no values, or some value is refused over a key that another part owns.
    pub(crate) fn has_unwritable_values(&self, words: &[String]) -> bool {
        let is_empty = |definition: &Definition| matches!(&definition.shape, Shape::Enum(shape) if shape.variants.is_empty());
        let mut values = Values::new(&self.schema, words, Rng::with_seed(0));
        self.schema.definitions().iter().any(is_empty)
            || (0..VALUES).filter_map(|_| values.of(&root())).any(|data| {
                (self.generated.write)(&data)
                    .is_err_and(|error| error.to_string().contains("takes every key"))
            })
    }

    fn written(&self) -> Vec<&[u8]> {
        self.samples.iter().map(|sample| &*sample.bytes).collect()
    }

    /// The samples that read back as themselves.
    pub(crate) fn faithful_samples(&self) -> impl Iterator<Item = &Sample> {
        self.samples.iter().filter(|sample| self.reads_back(sample))
    }

    pub(crate) fn reads_back(&self, sample: &Sample) -> bool {
        (self.generated.read)(&sample.bytes).is_ok_and(|read| read == sample.data)
    }
}

fn words(schema: &Schema) -> BTreeSet<String> {
    let keys = |fields: &[Field]| -> Vec<String> {
        let keys = |field: &Field| [vec![field.key.clone()], field.aliases.clone()].concat();
        fields.iter().flat_map(keys).collect()
    };
    let mut words = BTreeSet::new();
    for definition in schema.definitions() {
        if let Shape::Struct(shape) = &definition.shape {
            words.extend(keys(&shape.fields));
        }
        let Shape::Enum(shape) = &definition.shape else {
            continue;
        };
        match &shape.tagging {
            Tagging::Internal(tag) => words.extend([tag.clone()]),
            Tagging::Adjacent { tag, content } => words.extend([tag.clone(), content.clone()]),
            _ => {}
        }
        for variant in &shape.variants {
            words.extend([&variant.name].into_iter().chain(&variant.aliases).cloned());
            if let Payload::Fields(fields) = &variant.payload {
                words.extend(keys(fields));
            }
        }
    }
    words
}
