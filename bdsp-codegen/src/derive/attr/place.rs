//! Which attribute belongs where, to tell a user who has put one elsewhere.

use super::values::Dialect;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Type,
    Field,
    Variant,
}

impl Place {
    fn noun(self) -> &'static str {
        match self {
            Self::Type => "a struct or an enum",
            Self::Field => "a field",
            Self::Variant => "a variant",
        }
    }

    /// The derive's own attributes.
    fn names(self) -> &'static str {
        match self {
            Self::Type => {
                "rename_all rename_all_fields layout deny_unknown_fields default omit_none tag content \
                 untagged repr transparent try_from into encode_only decode_only bound crate serde"
            }
            Self::Field => {
                "rename alias default skip skip_if with encode_with decode_with flatten rest bound"
            }
            Self::Variant => "rename alias other untagged skip rename_all with bound",
        }
    }

    /// Why an attribute called `name` is not taken here.
    pub(super) fn refusal(self, name: &str, dialect: Dialect) -> String {
        let noun = self.noun();
        if dialect == Dialect::Serde {
            return format!(
                "`#[bdsp(serde)]` cannot honour `{name}` on {noun}: remove it, or the derive, and use the bridge"
            );
        }
        if matches!(
            name,
            "remote" | "getter" | "field_identifier" | "variant_identifier"
        ) {
            return format!(
                "only serde's derive has `{name}`: write it in `#[serde(...)]`, and mark the type `#[bdsp(serde)]`"
            );
        }
        let places = [Self::Type, Self::Field, Self::Variant].into_iter();
        let belongs = places.filter(|place| place.names().split(' ').any(|own| own == name));
        let belongs: Vec<_> = belongs.map(Self::noun).collect();
        if belongs.is_empty() {
            let names = self.names().replace(' ', "`, `");
            return format!("unknown attribute `{name}`: {noun} takes `{names}`");
        }
        let belongs = belongs.join(" or ");
        format!("`{name}` does not apply to {noun}: move it to {belongs}")
    }
}
