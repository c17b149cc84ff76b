// Writes the examples of docs/typescript.md to build/manual, to be compiled and then run.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

const page = readFileSync("../docs/typescript.md", "utf8");
const blocks = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map((it) => it[1]);

mkdirSync("build/manual");
writeFileSync("build/manual/shop.bdspschema", blocks("bdspschema").join("\n"));
execFileSync(process.env.BDSP, ["gen", "--lang", "ts", "shop.bdspschema", "-o", "shop.ts"], {
  cwd: "build/manual",
});
blocks("ts").forEach((code, number) => writeFileSync(`build/manual/${number}.ts`, code));
