//! Random defaults.

use bdsp_schema::{Literal, Shape, Type};

use super::Draft;

impl Draft {
    /// A literal that is likely to suit `ty`, and nests at most `depth` levels.
    pub(super) fn literal(&mut self, ty: &Type, depth: u8) -> Literal {
        if depth == 0 || self.one_in(5) {
            return Literal::Default;
        }
        let depth = depth - 1;
        match ty {
            Type::Unit => Literal::None,
            Type::Bool => Literal::Bool(self.rng.bool()),
            Type::Integer(width) => {
                let (least, most) = width.range().into_inner();
                Literal::Integer(self.pick(&[0, 1, 2, least, most]))
            }
            Type::F32 | Type::F64 if self.one_in(4) => Literal::Integer(self.pick(&[0, 1])),
            Type::F32 | Type::F64 => {
                Literal::Float(self.pick(&[0.0, -0.0, 0.1, 1.0, f64::INFINITY, f64::NAN]))
            }
            Type::String => Literal::String(self.pick(&["", "x", "A", "é\n"]).into()),
            Type::Bytes if self.rng.bool() => self.literal(&Type::String, 1),
            Type::Bytes => Literal::List(vec![Literal::Integer(255); self.rng.usize(..3)]),
            Type::DateTime => Literal::Integer(self.pick(&[0, 1, -1])),
            Type::Any => {
                let list = Type::list(Type::Any);
                let ty = [self.scalar(), list, Type::map(Type::String, Type::Any)];
                let ty = self.pick(&ty);
                self.literal(&ty, depth)
            }
            Type::Optional(_) if self.one_in(4) => Literal::None,
            Type::Optional(inner) => self.literal(inner, depth + 1),
            Type::List(item) | Type::Set(item) => {
                let len = self.rng.usize(..3);
                self.literals(&vec![(**item).clone(); len], depth)
            }
            Type::Array(item, len) => self.literals(&vec![(**item).clone(); *len], depth),
            Type::Tuple(items) => self.literals(items, depth),
            Type::Map(key, value) => Literal::Dict(
                (0..self.rng.u8(..3))
                    .filter_map(|_| Some((self.key_literal(key)?, self.literal(value, depth))))
                    .collect(),
            ),
            Type::Named(_) => self.named_literal(ty, depth).unwrap_or(Literal::Default),
            other => panic!("no literals of `{other}`"),
        }
    }

    fn literals(&mut self, types: &[Type], depth: u8) -> Literal {
        Literal::List(types.iter().map(|ty| self.literal(ty, depth)).collect())
    }

    fn key_literal(&mut self, ty: &Type) -> Option<String> {
        match self.literal(ty, 2) {
            Literal::String(text) | Literal::Variant(text) => Some(text),
            Literal::Integer(number) => Some(number.to_string()),
            _ => None,
        }
    }

    fn named_literal(&mut self, ty: &Type, depth: u8) -> Option<Literal> {
        Some(match self.shape_of(ty)? {
            Shape::Alias(ty) | Shape::Newtype(ty) => self.literal(&ty, depth),
            Shape::Enum(shape) => {
                let units: Vec<_> = shape.unit_variants().collect();
                Literal::Variant(self.rng.choice(units)?.name.clone())
            }
            Shape::Struct(shape) => {
                let mut entries = Vec::new();
                for field in shape.fields {
                    let is_required =
                        field.default.is_none() && !matches!(field.ty, Type::Optional(_));
                    if is_required || self.one_in(3) {
                        entries.push((field.key, self.literal(&field.ty, depth)));
                    }
                }
                Literal::Dict(entries)
            }
            other => panic!("no literals of {other:?}"),
        })
    }
}
