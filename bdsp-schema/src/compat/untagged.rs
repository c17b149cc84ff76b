//! The rules for untagged enums, whose readers take the first variant that fits, right or wrong.

use super::keys::Keys;
use super::mixed::TAGGED;
use super::overlap::{Overlap, accept_alike};
use super::verdict::{Demand, Needs, Rules, Step};
use super::wire::{Choice, Wire, WireId};
use crate::resolved::Enum;

/// A written value before the variants of an untagged enum.
pub(super) struct Trial<'t, 'a> {
    pub written: &'t Wire<'a>,
    /// The variant that wrote it, if that is of another version of the reader's enum.
    pub choice: Option<Choice<'a>>,
    pub shape: &'a Enum,
    pub variants: &'a [WireId],
    /// The positions of the variants that may accept the value.
    pub fitting: Vec<usize>,
}

impl<'a> Rules<'a> {
    /// Whether it may matter to `read` which variant of an untagged enum was written.
    pub(super) fn keeps_choice(&self, choice: &Choice<'_>, read: &Wire<'_>) -> bool {
        match (&self.writer[choice.payload], read) {
            (_, Wire::OneOf(shape, _)) if are_related(choice.shape, shape) => true,
            (Wire::Undefined, _) | (Wire::Optional(_) | Wire::OneOf(..), Wire::OneOf(..)) => false,
            (_, Wire::Optional(_) | Wire::OneOf(..)) => true,
            _ => false,
        }
    }

    pub(super) fn untagged(
        &mut self,
        mut written: WireId,
        shape: &'a Enum,
        variants: &'a [WireId],
    ) {
        let (choice, payload) = match &self.writer[written] {
            Wire::Untagged(choice) => (Some(*choice), choice.payload),
            _ => (None, written),
        };
        let choice = choice.filter(|choice| are_related(choice.shape, shape));
        if choice.is_some() {
            written = payload;
        }
        let payload = &self.writer[payload];
        let fits =
            |&at: &usize| Overlap::new(self.exchange).wires(payload, &self.reader[variants[at]]);
        let trial = Trial {
            written: payload,
            choice,
            shape,
            variants,
            fitting: (0..variants.len()).filter(fits).collect(),
        };
        self.first_that_fits(&trial, &mut |rules, id| rules.pair(Step::Here, written, id));
    }

    /// The variant of the writer's name must read the value, or if there is none, one whose name
    /// the writer lacks. No variant before that one may take the value by mistake.
    pub(super) fn first_that_fits(
        &mut self,
        trial: &Trial<'_, 'a>,
        compare: &mut dyn FnMut(&mut Self, WireId),
    ) {
        let namesake = (trial.choice)
            .and_then(|choice| trial.shape.named(name(choice.shape, choice.position)));
        let is_heir = |&at: &usize| match (trial.choice, namesake) {
            (_, Some(namesake)) => at == namesake,
            (Some(choice), None) => choice.shape.named(name(trial.shape, at)).is_none(),
            (None, None) => true,
        };
        let heirs: Vec<usize> = (0..trial.variants.len()).filter(is_heir).collect();
        if let (true, Some(&taker)) = (heirs.is_empty(), trial.fitting.first()) {
            return self.taken_by(trial, taker, "writes this variant");
        }
        let mut fitting_heirs = trial.fitting.iter().copied().filter(is_heir);
        if let Some(first) = fitting_heirs.next()
            && let Some(key) = fitting_heirs.find_map(|later| self.dropped_key(trial, first, later))
        {
            return self.taken_by(trial, first, &format!("writes the key {key:?}"));
        }
        self.case(Step::Here, |rules| {
            for &heir in &heirs {
                rules.case(Step::Here, |rules| {
                    // What the namesake refuses is misread, if a later variant takes it.
                    if namesake.is_some() && trial.fitting.last() > Some(&heir) {
                        rules.demand = Demand::ReadsAll;
                    }
                    compare(rules, trial.variants[heir]);
                    let rivals = trial.fitting.iter().take_while(|&&rival| rival < heir);
                    for &rival in rivals.filter(|_| trial.fitting.contains(&heir)) {
                        if !is_heir(&rival) {
                            rules.known_rival(trial, rival);
                        } else if rules.demand == Demand::ReadsAll {
                            rules.case(Step::Here, |rules| {
                                rules.demand = Demand::MisreadsNone;
                                compare(rules, trial.variants[rival]);
                            });
                        }
                    }
                });
            }
            if namesake.is_none() && rules.demand == Demand::ReadsAll {
                let ([ours, theirs], written) = (rules.exchange.ages, trial.written);
                rules.verdict.needs = Needs::One(format!(
                    "the {ours} type writes {written} that no variant of the {theirs} one reads"
                ));
            }
        });
    }

    /// A variant that stands for other values fits too. That is no news if it does so for the
    /// writer's own reader, and is unchanged.
    fn known_rival(&mut self, trial: &Trial<'_, 'a>, rival: usize) {
        let is_unchanged = trial.choice.is_some_and(|choice| {
            let own = choice.shape.named(name(trial.shape, rival));
            matches!((own, &self.exchange.own_reader[choice.whole]), (Some(own), Wire::OneOf(_, variants))
                if own < choice.position && accept_alike(self.exchange, variants[own], trial.variants[rival]))
        });
        if !is_unchanged {
            self.taken_by(trial, rival, "writes this variant");
        }
    }

    /// A key that the variant at `heir` would keep, and the one at `rival` skips.
    fn dropped_key(&self, trial: &Trial<'_, 'a>, rival: usize, heir: usize) -> Option<&'a str> {
        let [rival, heir] =
            [rival, heir].map(|at| Keys::of(self.reader, &self.reader[trial.variants[at]]));
        let mut written = Keys::of(self.writer, trial.written).named.into_iter();
        written.find(|key| heir.may_have(key) && !rival.may_have(key) && !rival.denies_unknown)
    }

    fn taken_by(&mut self, trial: &Trial<'_, 'a>, taker: usize, writer_does: &str) {
        let reader_does = match name(trial.shape, taker) {
            TAGGED => format!("may take it for {TAGGED}, which fits first"),
            name => format!("may take it for `{name}`, which fits first"),
        };
        self.misreads(Step::Here, writer_does, reader_does);
    }
}

/// Whether two untagged enums are versions of one, and so have a variant's name in common.
pub(super) fn are_related(ours: &Enum, theirs: &Enum) -> bool {
    (ours.variants.iter()).any(|variant| theirs.named(&variant.name).is_some())
}

fn name(shape: &Enum, position: usize) -> &str {
    &shape.variants[position].name
}
