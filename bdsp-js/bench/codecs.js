// Each library at its best, from a value to bytes and back.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

import * as bdsp from "bdsp";
import * as cbor from "cbor-x";
import * as msgpack from "msgpackr";
import ts from "typescript";

import { protobufFor } from "./protobuf.js";

export const hasNativeParts =
  msgpack.isNativeAccelerationEnabled && cbor.isNativeAccelerationEnabled;

/** Infers a schema from the file, and gives the generated module and Rust's bytes for the file. */
async function generate(path) {
  const run = (...words) => execFileSync(process.env.BDSP, words, { maxBuffer: Infinity });
  const folder = new URL("build/", import.meta.url);
  const file = (extension) => new URL(basename(path, ".json") + extension, folder);
  const schema = fileURLToPath(file(".bdspschema"));
  mkdirSync(folder, { recursive: true });
  run("infer", path, "--name", "Root", "-o", schema);
  const code = run("gen", "--lang", "ts", schema).toString();
  writeFileSync(file(".js"), ts.transpile(code, { target: "es2022", module: "es2022" }));
  return [await import(file(".js")), run("encode", path, "--schema", schema, "--type", "Root")];
}

/** `isRival` marks the formats that write every key, and so are what BDSP is measured against. */
export async function codecsFor(path) {
  const value = JSON.parse(readFileSync(path, "utf8"));
  const [{ encodeRoot, decodeRoot }, bytes] = await generate(path);
  const typed = decodeRoot(bytes);
  if (!bytes.equals(encodeRoot(typed))) throw new Error(`${path}: the bytes are not those of Rust`);

  const peer = (name, codec, isRival) => ({
    name,
    isRival,
    encode: () => codec.encode(value),
    decode: (bytes) => codec.decode(bytes),
  });
  return [
    { name: "bdsp, generated", encode: () => encodeRoot(typed), decode: decodeRoot },
    peer("bdsp, no schema", bdsp),
    {
      name: "JSON",
      isRival: true,
      encode: () => Buffer.from(JSON.stringify(value)),
      decode: (bytes) => JSON.parse(bytes.toString()),
    },
    peer("msgpackr", new msgpack.Packr({ useRecords: false }), true),
    peer("cbor-x", new cbor.Encoder({ useRecords: false }), true),
    peer("msgpackr, records", new msgpack.Packr({ useRecords: true })),
    peer("cbor-x, records", new cbor.Encoder({ useRecords: true })),
    { name: "protobufjs", ...protobufCodec(path, value) },
  ];
}

/** Nothing for a document that Protocol Buffers cannot describe, such as one with mixed lists. */
function protobufCodec(path, document) {
  try {
    const { type, value } = protobufFor(document);
    const encode = () => type.encode(value).finish();
    type.decode(encode());
    return { encode, decode: (bytes) => type.decode(bytes) };
  } catch (error) {
    console.error(`${path}: protobufjs is left out: ${error.message}`);
    return {};
  }
}
