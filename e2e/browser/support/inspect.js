// Checks what a tab shows: with axe in light and dark, and for overflow on a phone.
import assert from "node:assert/strict";
import { join } from "node:path";
import axe from "axe-core";
import { desktop } from "./browser.js";

const looks = [
  { name: "phone", viewport: { width: 360, height: 740 }, colorScheme: "dark" },
  { name: "desktop", viewport: desktop, colorScheme: "light" },
];

/** With SCREENSHOTS set to a folder, it also saves pictures there. */
export async function inspect(page, name) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  await page.mouse.move(0, 0);
  for (const look of looks) {
    await page.setViewportSize(look.viewport);
    await page.emulateMedia({ colorScheme: look.colorScheme });
    if (process.env.SCREENSHOTS) {
      const fullPage = (await page.locator("dialog[open]").count()) === 0;
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${look.name}-${name}.png`), fullPage });
    }
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    assert.deepEqual(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)), [], `${name} on a ${look.name}`);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is wider than a ${look.name}`);
  }
}
