//! Reads enums, in each way of tagging.

use std::ptr;

use bdsp_schema::Integer;
use bdsp_schema::resolved::{Enum, Keep, Model, Payload, Tagging, Type, Unknown};

use super::data::{Data, UNIT, Variant};
use super::entries::{Claims, Entries};
use super::input::{Input, UNDEFINED};
use super::messages::{hint, mismatch, repeated};
use super::read::{OnLoss, Read, Reader, Trial, in_key, integer, unit};
use super::records::not_a_dictionary;
use super::scalars::Spelling;
use crate::{Error, ErrorKind, Node, text};

/// What an enum is read from.
enum Subject<'e, 'a> {
    Alone(Input<'a>),
    Shared(&'e mut Entries<'a>),
}

impl<'a, 'm: 'a> Reader<'m> {
    pub(super) fn variant(&mut self, input: Input<'a>, shape: &'m Enum) -> Read<'m> {
        self.any_variant(&mut Subject::Alone(input), shape)
    }

    pub(super) fn shared_variant(
        &mut self,
        entries: &mut Entries<'a>,
        shape: &'m Enum,
    ) -> Read<'m> {
        self.any_variant(&mut Subject::Shared(entries), shape)
    }

    fn any_variant(&mut self, subject: &mut Subject<'_, 'a>, shape: &'m Enum) -> Read<'m> {
        match shape.has_untagged() {
            true => self.untagged(subject, shape),
            false => self.tagged(subject, shape),
        }
    }

    fn tagged(&mut self, subject: &mut Subject<'_, 'a>, shape: &'m Enum) -> Read<'m> {
        match (&shape.tagging, subject) {
            (Tagging::External, Subject::Alone(input)) => {
                self.externally_tagged(*input, shape).map(Data::from)
            }
            (Tagging::External, Subject::Shared(entries)) => {
                self.among_keys(entries, shape).map(Data::from)
            }
            (Tagging::Internal(_) | Tagging::Adjacent { .. }, Subject::Alone(input)) => self
                .dict(*input, |this, all| {
                    this.tagged(&mut Subject::Shared(all), shape)
                }),
            (Tagging::Internal(tag), Subject::Shared(entries)) => {
                self.beside_tag(entries, shape, tag)
            }
            (Tagging::Adjacent { tag, content }, Subject::Shared(entries)) => {
                self.adjacent(entries, shape, [tag, content])
            }
            (Tagging::Repr, Subject::Alone(input)) => self.numbered(*input, shape).map(Data::from),
            (Tagging::Repr, Subject::Shared(_)) => Err(not_a_dictionary("@repr")),
            (Tagging::Untagged, _) => Err(no_variant(shape, None)),
        }
    }

    pub(super) fn numbered(
        &mut self,
        input: Input<'_>,
        shape: &'m Enum,
    ) -> Result<Variant<'m>, Error> {
        if self.spelling == Spelling::Plain
            && let Some(name) = input.text()?
            && let Some(position) = shape.variants.iter().position(|each| each.name == name)
        {
            return Ok(Variant::new(shape, position, UNIT));
        }
        let number = integer(input, Integer::I128)?;
        let unknown = || format!("the type has no variant numbered {number}");
        let position = match (shape.numbered(number), shape.other) {
            (Some(position), _) => position,
            (None, Some(other)) => self.lose(unknown).map(|()| other)?,
            (None, None) => return Err(mismatch(unknown())),
        };
        Ok(Variant::new(shape, position, UNIT))
    }

    /// The variant that answers to `name`, with no payload yet.
    fn named(&mut self, name: &str, shape: &'m Enum) -> Result<Variant<'m>, Error> {
        let unknown = || format!("the type has no variant {}", text::quote(name));
        let position = (shape.named(name).or(shape.other))
            .ok_or_else(|| mismatch(unknown() + &hint(name, names(shape))))?;
        let (mut variant, own) = (
            Variant::new(shape, position, UNIT),
            &shape.variants[position],
        );
        match own.payload {
            Payload::Other(Keep::Name | Keep::NameAndPayload) => {
                variant.kept_name = Some(name.to_owned());
            }
            Payload::Other(Keep::Nothing) => {
                if own.name != name && !own.aliases.iter().any(|alias| alias == name) {
                    self.lose(unknown)?;
                }
            }
            Payload::Unit | Payload::Type(_) | Payload::Fields(_) => {}
        }
        Ok(variant)
    }

    /// A bare name is a name with an undefined payload.
    pub(super) fn bare_name(&mut self, name: &str, shape: &'m Enum) -> Result<Variant<'m>, Error> {
        let mut variant = self.named(name, shape)?;
        let payload = self.payload(Input::Node(&UNDEFINED), shape, variant.position);
        variant.payload = payload.map_err(|_| {
            let name = text::quote(name);
            mismatch(format!(
                "the variant {name} holds a value: write {{{name}: ...}}"
            ))
        })?;
        Ok(variant)
    }

    fn externally_tagged(
        &mut self,
        input: Input<'a>,
        shape: &'m Enum,
    ) -> Result<Variant<'m>, Error> {
        if let Some(name) = input.text()? {
            return self.bare_name(name, shape);
        }
        match input.entries()?.as_deref() {
            Some(&[(name, payload)]) => self.nested(|this| this.under_name(name, payload, shape)),
            Some(entries) => {
                // Generated code reads the first entry before it sees another, and may meet a limit there.
                if let Some(&(name, payload)) = entries.first()
                    && let Err(error) = self.nested(|this| this.under_name(name, payload, shape))
                    && error.kind() == ErrorKind::Limit
                {
                    return Err(error);
                }
                Err(mismatch(format!(
                    "expected one key, the variant's name, found {}",
                    entries.len()
                )))
            }
            None => Err(input.is_not("a variant, as a string or a dictionary of one key")),
        }
    }

    /// Takes the first free entry that names a variant, or else the first of all for `@other`.
    fn among_keys(
        &mut self,
        entries: &mut Entries<'a>,
        shape: &'m Enum,
    ) -> Result<Variant<'m>, Error> {
        let known = (entries.unclaimed()).find(|(_, name)| shape.named(name).is_some());
        let Some((index, _)) = known.or_else(|| shape.other.and(entries.unclaimed().next())) else {
            let hint = hint("", names(shape));
            return Err(mismatch(format!(
                "no key names a variant of the type{hint}"
            )));
        };
        let (name, payload) = entries.claim_unnamed(index);
        self.under_name(name, payload, shape)
    }

    fn under_name(
        &mut self,
        name: &str,
        payload: Input<'a>,
        shape: &'m Enum,
    ) -> Result<Variant<'m>, Error> {
        let mut variant = self.named(name, shape)?;
        variant.payload = self.within(in_key(name), |this| {
            this.payload(payload, shape, variant.position)
        })?;
        Ok(variant)
    }

    fn payload(&mut self, input: Input<'a>, shape: &'m Enum, position: usize) -> Read<'m> {
        match &shape.variants[position].payload {
            Payload::Unit => unit(input),
            Payload::Type(ty) => self.value(input, *ty),
            Payload::Fields(record) => self.record(input, record),
            Payload::Other(Keep::NameAndPayload) => self.any(input),
            Payload::Other(Keep::Nothing | Keep::Name) if input.is_undefined() => Ok(UNIT),
            Payload::Other(Keep::Nothing | Keep::Name) => {
                (self.lose(|| "the type has no such variant".to_owned())).map(|()| UNIT)
            }
        }
    }

    fn beside_tag(&mut self, entries: &mut Entries<'a>, shape: &'m Enum, tag: &'m str) -> Read<'m> {
        let mut variant = self.tag(entries, shape, tag)?;
        let payload = &shape.variants[variant.position].payload;
        if !matches!(payload, Payload::Other(_)) {
            entries.claims.denies_unknown |= shape.unknown == Unknown::Deny;
        }
        variant.payload = match payload {
            Payload::Unit | Payload::Other(Keep::Nothing | Keep::Name) => Ok(UNIT),
            Payload::Type(ty) => self.part(entries, *ty),
            Payload::Fields(record) => self.fields(entries, record),
            Payload::Other(Keep::NameAndPayload) => self.any_entries(entries.claim_rest()),
        }?;
        Ok(variant.into())
    }

    fn adjacent(
        &mut self,
        entries: &mut Entries<'a>,
        shape: &'m Enum,
        [tag, content]: [&'m str; 2],
    ) -> Read<'m> {
        let mut variant = self.tag(entries, shape, tag)?;
        let payload = &shape.variants[variant.position].payload;
        if !matches!(payload, Payload::Other(_)) {
            entries.claims.denies_unknown |= shape.unknown == Unknown::Deny;
        }
        let may_be_missing = match payload {
            Payload::Unit | Payload::Other(_) => true,
            Payload::Type(ty) => matches!(self.model[*ty], Type::Optional(_)),
            Payload::Fields(_) => false,
        };
        let input = match entries.claim(content)? {
            Some(input) => input,
            None if may_be_missing => Input::Node(&UNDEFINED),
            None => return Err(entries.missing_key(content)),
        };
        variant.payload = self.within(in_key(content), |this| {
            this.payload(input, shape, variant.position)
        })?;
        Ok(variant.into())
    }

    /// Takes the entry under `tag`, and gives the variant that it names.
    fn tag(
        &mut self,
        entries: &mut Entries<'a>,
        shape: &'m Enum,
        tag: &str,
    ) -> Result<Variant<'m>, Error> {
        let index = (entries.under(tag).next()).ok_or_else(|| entries.missing_key(tag))?;
        let (name, is_repeated) = (entries.all[index].1, entries.under(tag).nth(1).is_some());
        let variant = self.within(in_key(tag), |this| {
            let text = name
                .text()?
                .ok_or_else(|| name.is_not("a variant's name"))?;
            this.named(text, shape)
        })?;
        entries.claims.taken[index] = true;
        match is_repeated {
            true => Err(repeated(tag).in_key(tag)),
            false => Ok(variant),
        }
    }

    /// Tries the variants on the value as it is stored, and only then with plain spellings, so that
    /// a string is taken for bytes only where no variant takes a string.
    fn untagged(&mut self, subject: &mut Subject<'_, 'a>, shape: &'m Enum) -> Read<'m> {
        let (spelling, claims) = (self.spelling, subject.claims());
        self.spelling = Spelling::Wire;
        let result = self.wrapped(|this| this.first_that_fits(subject, shape));
        self.spelling = spelling;
        match result {
            Err(error) if spelling == Spelling::Plain && error.kind() != ErrorKind::Limit => {
                subject.restore(&claims);
                self.wrapped(|this| this.first_that_fits(subject, shape))
            }
            result => result,
        }
    }

    fn first_that_fits(&mut self, subject: &mut Subject<'_, 'a>, shape: &'m Enum) -> Read<'m> {
        let trial = Box::new(Trial {
            value: subject.address(),
            shape: ptr::from_ref(shape).addr(),
            claims: subject.claims(),
            spelling: self.spelling,
        });
        // Until it is settled, a trial that comes back to itself finds nothing to try.
        let candidates = match self.outcomes.insert(Trial::clone(&trial), None) {
            Some(Some(known)) => known..known + 1,
            Some(None) => 0..0,
            // The last tagged variant stands for them all.
            None => shape.tagged_count().saturating_sub(1)..shape.variants.len(),
        };
        let mut failures = Failures::new(self.skipped.is_some(), &trial.claims);
        for position in candidates {
            match self.attempt(subject, shape, position) {
                Ok(variant) => {
                    self.outcomes.insert(*trial, Some(position));
                    return Ok(variant);
                }
                // A later variant must not stand in for one that only a limit kept from fitting.
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                Err(error) => failures.add(position, error, subject.claims()),
            }
            subject.restore(&trial.claims);
            self.skipped.take_if(|_| !failures.had_skipped);
        }
        // So an optional part that has some of a variant's keys is an error, and not none.
        subject.restore(&failures.claims);
        let closest = failures.closest.as_ref().map(|(position, _)| *position);
        self.outcomes.insert(*trial, closest);
        Err(no_variant(shape, failures.closest))
    }

    fn attempt(
        &mut self,
        subject: &mut Subject<'_, 'a>,
        shape: &'m Enum,
        position: usize,
    ) -> Read<'m> {
        if !shape.variants[position].is_untagged {
            return self.tagged(subject, shape);
        }
        let payload = match (subject, &shape.variants[position].payload) {
            (Subject::Alone(input), _) => self.payload(*input, shape, position),
            (Subject::Shared(entries), Payload::Type(ty)) => self.shared(entries, *ty),
            (Subject::Shared(entries), Payload::Fields(record)) => self.fields(entries, record),
            (Subject::Shared(_), Payload::Unit | Payload::Other(_)) => Err(not_a_dictionary("()")),
        };
        Ok(Variant::new(shape, position, payload?).into())
    }
}

impl Subject<'_, '_> {
    fn address(&self) -> usize {
        match self {
            Self::Alone(input) => input.address(),
            Self::Shared(entries) => entries.address,
        }
    }

    fn claims(&self) -> Option<Claims> {
        match self {
            Self::Alone(_) => None,
            Self::Shared(entries) => Some(entries.claims.clone()),
        }
    }

    fn restore(&mut self, claims: &Option<Claims>) {
        if let (Self::Shared(entries), Some(claims)) = (self, claims) {
            entries.claims.clone_from(claims);
        }
    }
}

/// What the variants that did not fit leave behind.
struct Failures {
    /// Whether a loss was noted before any of them was tried.
    had_skipped: bool,
    /// All that they claimed.
    claims: Option<Claims>,
    closest: Option<(usize, Error)>,
}

impl Failures {
    fn new(had_skipped: bool, claims: &Option<Claims>) -> Self {
        Self {
            had_skipped,
            claims: claims.clone(),
            closest: None,
        }
    }

    fn add(&mut self, position: usize, error: Error, claims: Option<Claims>) {
        if let (Some(all), Some(claims)) = (&mut self.claims, claims) {
            all.add(&claims);
        }
        if (self.closest.as_ref()).is_none_or(|(_, best)| progress(&error) > progress(best)) {
            self.closest = Some((position, error));
        }
    }
}

fn names(shape: &Enum) -> impl Iterator<Item = &str> + Clone {
    (shape.variants[..shape.tagged_count()].iter()).map(|variant| variant.name.as_str())
}

/// How far a variant got. One that only has keys to spare read everything else.
fn progress(error: &Error) -> (bool, usize, bool) {
    (
        error.kind() == ErrorKind::Loss,
        error.path().segments().len(),
        !error.message().starts_with("expected"),
    )
}

fn no_variant(shape: &Enum, closest: Option<(usize, Error)>) -> Error {
    const OPENING: &str = "no variant fits";
    match closest {
        None => mismatch(OPENING),
        Some((_, error))
            if error.kind() == ErrorKind::Loss || error.message().starts_with(OPENING) =>
        {
            error
        }
        Some((position, error)) => {
            let name = match &shape.variants[position] {
                variant if variant.is_untagged => text::quote(&variant.name).to_string(),
                _ => "a tagged one".to_owned(),
            };
            mismatch(format!(
                "{OPENING}; as {name}, the closest: {}",
                error.message()
            ))
            .in_path(error.path())
        }
    }
}

/// Tells which variant of an untagged enum wrote a value: the first that reads all of it.
///
/// It remembers values by their addresses, so they must stay in place while it is in use.
#[cfg_attr(
    not(any(feature = "bdp", feature = "bdsf", feature = "beeson")),
    allow(dead_code, reason = "only the typed formats ask")
)]
pub(crate) struct VariantFinder<'m>(Reader<'m>);

#[cfg_attr(
    not(any(feature = "bdp", feature = "bdsf", feature = "beeson")),
    allow(dead_code, reason = "only the typed formats ask")
)]
impl<'m> VariantFinder<'m> {
    pub(crate) fn new(model: &'m Model) -> Self {
        Self(Reader::new(model, Spelling::Wire, OnLoss::Refuse))
    }

    pub(crate) fn alone(&mut self, node: &Node, shape: &'m Enum) -> Option<usize> {
        self.find(Subject::Alone(Input::Node(node)), shape)
    }

    /// For an enum that is flattened into `dict`, where other parts have taken the `claimed` entries.
    pub(crate) fn among(
        &mut self,
        dict: &Node,
        claimed: &[bool],
        shape: &'m Enum,
    ) -> Option<usize> {
        let mut entries = Entries::of(Input::Node(dict)).ok()?;
        entries.claims.taken = claimed.to_vec();
        self.find(Subject::Shared(&mut entries), shape)
    }

    fn find<'a>(&mut self, mut subject: Subject<'_, 'a>, shape: &'m Enum) -> Option<usize>
    where
        'm: 'a,
    {
        let Ok(Data::Variant(variant)) = self.0.untagged(&mut subject, shape) else {
            return None;
        };
        Some(variant.position)
    }
}
