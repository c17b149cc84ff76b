// The file that `npm pack` makes, installed in a project outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

import { launch, open } from "./chromium.js";
import { repository } from "./support.js";

const project = mkdtempSync(join(tmpdir(), "bdsp-"));
const run = (program, words, cwd = project) =>
  execFileSync(program, words, { cwd, encoding: "utf8" }).trim();
const tsc = (options) =>
  run(
    repository("bdsp-js/node_modules/.bin/tsc"),
    `--strict --target es2022 ${options} main.ts`.split(" "),
  );

const MAIN = `
import { BdspError, decode, readRecords } from "bdsp";
import { decodePair, encodePair, encodePaging } from "./everything.js";

const text = "größe 😀".repeat(20);
const records = [encodePair([text, true]), encodePair(["a", false]), encodePaging({ page: 1, size: 2 })];
const lines = [JSON.stringify(decode(records[2]))];
try {
  for await (const [read] of readRecords(new Blob(records).stream(), decodePair)) {
    lines.push(read === text ? "the long one" : read);
  }
} catch (error) {
  if (error instanceof BdspError) lines.push(error.message);
}
if (typeof document === "undefined") console.log(lines.join("; "));
else document.body.appendChild(document.createElement("p")).textContent = lines.join("; ");
`;
const OUTPUT =
  '{"page":1,"size":2}; the long one; a; record 3: expected a list, found a dictionary at byte 251';

before(() => {
  const file = run(
    "npm",
    ["pack", "--silent", "--pack-destination", project],
    repository("bdsp-js"),
  );
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run("npm", ["install", "--offline", "--no-audit", "--no-fund", `./${file}`]);
  copyFileSync(repository("bdsp-js/build/everything.ts"), join(project, "everything.ts"));
  writeFileSync(join(project, "main.ts"), MAIN);
  tsc("--module nodenext");
});
after(() => rmSync(project, { recursive: true }));

function bundle(contents) {
  const options = { bundle: true, minify: true, format: "esm", write: false };
  return buildSync({ ...options, stdin: { contents, resolveDir: project } }).outputFiles[0].text;
}

test("it brings no other package, and works in Node", () => {
  const installed = readdirSync(join(project, "node_modules"));
  assert.deepEqual(
    installed.filter((name) => !name.startsWith(".")),
    ["bdsp"],
  );
  assert.equal(run("node", ["--disallow-code-generation-from-strings", "main.js"]), OUTPUT);
});

test("TypeScript finds it in each way of resolving modules", () => {
  for (const way of ["bundler", "node10"]) {
    assert.equal(tsc(`--noEmit --module es2022 --moduleResolution ${way}`), "");
  }
});

test("it works in Chromium with no bundler and no unsafe-eval", async (t) => {
  const imports = {
    bdsp: "/node_modules/bdsp/dist/index.js",
    "bdsp/v1": "/node_modules/bdsp/dist/v1.js",
  };
  const html = `<!doctype html>
    <script type="importmap" nonce="map">${JSON.stringify({ imports })}</script>
    <script type="module" src="main.js"></script>`;
  const server = createServer(({ url }, response) => {
    const isScript = url.endsWith(".js");
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
    response.setHeader("content-security-policy", "default-src 'self' 'nonce-map'");
    response.end(isScript ? readFileSync(join(project, url)) : html);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close().closeAllConnections());

  const { page, faults } = await open(await launch(t), `http://127.0.0.1:${server.address().port}`);
  assert.equal(await page.locator("p").textContent(), OUTPUT);
  assert.deepEqual(faults, []);
});

test("it takes under 6 kB, minified and gzipped", (t) => {
  const size = (contents) => gzipSync(bundle(contents), { level: 9 }).length;
  const sizes = {
    package: size('export * from "bdsp"'),
    struct: size('export { encodeFile, decodeFile } from "./everything.js"'),
    everything: size('export * from "bdsp"; export * as v1 from "bdsp/v1"'),
  };
  t.diagnostic(JSON.stringify(sizes));
  assert.ok(sizes.package < 6000);
});

test("a bundler drops the types and the direction that are not used", () => {
  const code = bundle('export { encodePaging } from "./everything.js"');
  assert.ok(code.includes('"page"'));
  for (const unused of ["createdAt", "light-blue", "Circle", "Flag", "TrailingBytes"]) {
    assert.ok(!code.includes(unused), unused);
  }
});
