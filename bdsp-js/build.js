// Compiles src/ into dist/. In a fresh checkout it first installs the compiler.

import { execSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";

// The output of `npm pack` is the name of its file, and nothing else.
const options = { cwd: new URL(".", import.meta.url), stdio: ["ignore", 2, 2] };

if (!existsSync(new URL("node_modules/typescript", import.meta.url))) {
  execSync("npm ci --include=dev --no-dry-run --no-audit --no-fund", options);
}
rmSync(new URL("dist", import.meta.url), { recursive: true, force: true });
execSync("npx tsc", options);
