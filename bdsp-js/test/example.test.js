// examples/web, started by its one command and driven in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { test } from "node:test";

import { launch, open } from "./chromium.js";
import { repository } from "./support.js";

async function serve(t) {
  const server = spawn(repository("examples/web/run"), ["127.0.0.1:0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  t.after(() => server.kill());
  for await (const address of createInterface(server.stdout)) return address;
  assert.fail("the server did not start");
}

async function post(page, text, isUrgent) {
  await page.getByLabel("Note").fill(text);
  await page.getByLabel("Urgent").setChecked(isUrgent);
  await page.getByRole("button").click();
}

test("two pages and the server exchange records, which stay text", async (t) => {
  const address = await serve(t);
  execFileSync("npx", ["tsc", "--project", repository("examples/web")], { stdio: "inherit" });
  const browser = await launch(t);
  const [writer, watcher] = [await open(browser, address), await open(browser, address)];
  assert.match(writer.policy, /default-src 'self'/);
  assert.doesNotMatch(writer.policy, /unsafe/);

  const texts = ["größe 😀", '<img src="x" onerror="document.title = 1"><b>bold</b>'];
  for (const [index, text] of texts.entries()) {
    await post(writer.page, text, index === 1);
    await writer.page.getByText(`Posted as number ${index + 1}.`).waitFor();
  }
  await post(writer.page, "é".repeat(251), false);
  await writer.page.getByText("Refused: a note may take 500 bytes").waitFor();

  const latecomer = await open(browser, address);
  for (const { page, faults } of [writer, watcher, latecomer]) {
    await page.locator("li").nth(1).waitFor();
    assert.deepEqual(await page.locator("li > :last-child").allTextContents(), texts);
    assert.deepEqual(await page.locator("li > strong").allTextContents(), [texts[1]]);
    assert.equal(await page.locator("img, b").count(), 0);
    assert.equal(await page.title(), "Board");
    assert.deepEqual(faults, []);
  }
});
