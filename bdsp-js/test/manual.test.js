import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";

import { repository } from "./support.js";

test("the examples of the manual print what their comments say", () => {
  const folder = repository("bdsp-js/build/manual");
  const examples = readdirSync(folder).filter((name) => /^\d+\.js$/.test(name));
  assert.ok(examples.length > 0);
  for (const example of examples) {
    const path = `${folder}/${example}`;
    const expected = [...readFileSync(path, "utf8").matchAll(/\/\/ → (.*\n)/g)].map((it) => it[1]);
    assert.equal(execFileSync("node", [path], { encoding: "utf8" }), expected.join(""));
  }
});
