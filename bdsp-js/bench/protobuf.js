// A Protocol Buffers schema that fits a JSON document, and the document in the shape that it needs.

import protobuf from "protobufjs";

const isObject = (value) => typeof value === "object" && !Array.isArray(value);
const areIds = (keys) => keys.length > 0 && keys.every((key) => /^\d+$/.test(key));

export function protobufFor(document) {
  const root = new protobuf.Root();

  /** The type that fits all of `values`, and a function that gives one of them its shape. */
  function typeOf(values) {
    const [first = ""] = values;
    if (typeof first === "object") {
      if (isObject(first) && !areIds(values.flatMap(Object.keys))) return message(values);
      // A list or a map can stand in another only inside a message.
      const wrapper = message(values.map((items) => ({ items })));
      return { name: wrapper.name, convert: (items) => wrapper.convert({ items }) };
    }
    return { name: scalarOf(values, typeof first), convert: (value) => value };
  }

  function scalarOf(values, kind) {
    if (kind !== "number") return kind === "boolean" ? "bool" : "string";
    if (!values.every(Number.isInteger)) return "double";
    const bits = values.every((value) => Math.abs(value) < 2 ** 31) ? 32 : 64;
    return (values.some((value) => value < 0) ? "sint" : "uint") + bits;
  }

  function message(objects) {
    const type = new protobuf.Type(`M${root.nestedArray.length}`);
    root.add(type);
    const keys = [...new Set(objects.flatMap(Object.keys))];
    const converters = keys.map((key, index) => {
      const values = objects.map((object) => object[key]).filter((value) => value != null);
      const [field, convert] = fieldOf(key, index + 1, values);
      type.add(field);
      return [key, convert];
    });
    const convert = (object) =>
      Object.fromEntries(
        converters.flatMap(([key, to]) => (object[key] == null ? [] : [[key, to(object[key])]])),
      );
    return { name: type.name, convert };
  }

  function fieldOf(key, id, values) {
    if (Array.isArray(values[0])) {
      const { name, convert } = typeOf(values.flat());
      return [new protobuf.Field(key, id, name, "repeated"), (list) => list.map(convert)];
    }
    if (isObject(values[0]) && areIds(values.flatMap(Object.keys))) {
      const { name, convert } = typeOf(values.flatMap(Object.values));
      const entries = (map) => Object.entries(map).map(([id, item]) => [id, convert(item)]);
      const field = new protobuf.MapField(key, id, "uint32", name);
      return [field, (map) => Object.fromEntries(entries(map))];
    }
    const { name, convert } = typeOf(values);
    return [new protobuf.Field(key, id, name), convert];
  }

  const { name, convert } = message([document]);
  const type = root.lookupType(name);
  for (const each of root.nestedArray) {
    // Numbers in a list are packed, as in proto3.
    for (const field of each.fieldsArray) if (field.repeated) field.setOption("packed", true);
  }
  root.resolveAll();
  return { type, value: type.fromObject(convert(document)) };
}
