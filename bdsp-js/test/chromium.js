import { execFileSync } from "node:child_process";

import { chromium } from "playwright-core";

/** Starts the headless Chromium that `CHROMIUM` names, or else the one on the path. */
export async function launch(t) {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
  const browser = await chromium.launch({ executablePath });
  t.after(() => browser.close());
  return browser;
}

/** Opens `url`. Uncaught errors and breaches of the page's security policy gather in `faults`. */
export async function open(browser, url) {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => {
    if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
  });
  const response = await page.goto(url);
  return { page, faults, policy: response.headers()["content-security-policy"] };
}
