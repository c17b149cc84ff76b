//! Type specifications as the JSON that the JavaScript library saves and loads.

use bdsp_runtime::Limits;

use super::compiled::{Compiled, CompiledContainer};
use super::json_parts::{self, Member};
use super::keys::key_order;
use super::limits::Depth;
use super::{ItemSpec, Layout, Type, TypeSpec};
use crate::{Error, Node, json};

impl TypeSpec {
    /// Reads what the JavaScript library's `getDnaObject` gives, or `getAbiObject` for the draft.
    ///
    /// The layout tells which type codes the JSON uses. An item may leave out its `segmentLength`.
    ///
    /// ```
    /// use bdsp_formats::beeson::{ItemSpec, Layout, Type, TypeSpec};
    ///
    /// let json = r#"{"type":32,"children":[{"segmentLength":1,"abi":{"type":25}}]}"#;
    /// let types = TypeSpec::from_json(json, Layout::Draft)?;
    /// assert_eq!(types, TypeSpec::array([ItemSpec::new(Type::Int16).reserving(1)]));
    /// assert_eq!(types.to_json(Layout::Draft)?, json);
    /// # Ok::<(), bdsp_formats::Error>(())
    /// ```
    pub fn from_json(json: impl AsRef<[u8]>, layout: Layout) -> Result<Self, Error> {
        json_parts::parse(json.as_ref(), |node| read_spec(node, layout))
    }

    /// The JSON that the JavaScript library loads, with the type codes and segment counts of `layout`.
    pub fn to_json(&self, layout: Layout) -> Result<String, Error> {
        let compiled = Compiled::new(self, layout, Depth::root(Limits::DEFAULT))?;
        json_parts::to_string_with(&spec_node(&compiled, layout), json::Layout::Compact)
    }
}

/// The key of an item's own specification.
fn spec_key(layout: Layout) -> &'static str {
    match layout {
        Layout::V0_1 => "typeSpecification",
        Layout::Draft => "abi",
    }
}

fn read_spec(node: &Node, layout: Layout) -> Result<TypeSpec, Error> {
    let [ty, children, super_beeson] = Member::split(node, ["type", "children", "superBeeSon"])?;
    let ty = ty.required(|node| Type::from_code(json_parts::integer(node)?, layout))?;
    let mut items = if ty.is_container() {
        children.required(|node| json_parts::list(node, |node| read_item(node, ty, layout)))?
    } else {
        children
            .optional(|_| Err::<(), _>(json_parts::invalid(format!("{ty} has no children"))))?;
        Vec::new()
    };
    if ty.is_object() {
        items.sort_by(|left, right| key_order(&left.key, &right.key));
    }
    Ok(TypeSpec {
        ty,
        items,
        super_beeson: super_beeson.optional(json_parts::boolean)? == Some(true),
    })
}

fn read_item(node: &Node, container: Type, layout: Layout) -> Result<ItemSpec, Error> {
    let [segments, spec, nullable, marker] = Member::split(
        node,
        ["segmentLength", spec_key(layout), "nullable", "marker"],
    )?;
    Ok(ItemSpec {
        key: if container.is_object() {
            marker.required(json_parts::string)?.to_owned()
        } else {
            String::new()
        },
        spec: spec.required(|node| read_spec(node, layout))?,
        segments: segments.optional(json_parts::integer)?,
        nullable: nullable.optional(json_parts::boolean)? == Some(true),
    })
}

fn spec_node(compiled: &Compiled, layout: Layout) -> Node {
    let code = |ty: Type| Some(Node::Integer(ty.code(layout).into()));
    match compiled {
        Compiled::Scalar(ty) => json_parts::object([("type", code(*ty))]),
        Compiled::Container(compiled) => json_parts::object([
            ("type", code(compiled.ty)),
            ("children", Some(children_node(compiled, layout))),
            (
                "superBeeSon",
                (layout == Layout::V0_1).then_some(Node::Bool(compiled.address.is_some())),
            ),
        ]),
    }
}

fn children_node(compiled: &CompiledContainer, layout: Layout) -> Node {
    let ty = compiled.ty;
    let mut children = Vec::with_capacity(compiled.items.len());
    for item in &compiled.items {
        children.push(json_parts::object([
            (
                "segmentLength",
                Some(Node::Integer(item.definition.segments.into())),
            ),
            (spec_key(layout), Some(spec_node(&item.spec, layout))),
            (
                "nullable",
                ty.is_nullable()
                    .then_some(Node::Bool(item.definition.nullable)),
            ),
            ("marker", ty.is_object().then(|| item.key.as_str().into())),
        ]));
    }
    Node::List(children)
}
