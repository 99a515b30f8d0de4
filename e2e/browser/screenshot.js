// Makes docs/building/history.png and docs/operators/console.png from example data: node screenshot.js
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { visitor } from "./support/browser.js";
import { startWithOperators } from "./support/console.js";
import { startGatebook } from "./support/gatebook.js";
import { see, signIn } from "./support/steps.js";

test("the history page", async (t) => {
  const gatebook = await startGatebook();
  t.after(gatebook.stop);
  const ada = await gatebook.register("ada@example.com", "Northwind", "Ada Okafor");
  const page = await visitor(t, gatebook, { viewport: { width: 1120, height: 770 }, deviceScaleFactor: 1.2 });
  await signIn(page, "ada@example.com");

  const asAda = (method, path, body) => gatebook.must(method, path, { token: ada.access_token, body });
  const ben = await gatebook.add(ada, "ben@example.com", "member", "Ben Ito");
  const dev = await gatebook.add(ada, "dev@example.com", "member", "Dev Patel");
  await gatebook.add(ada, "emma@example.com", "member", "Emma Lindqvist");
  const carla = await gatebook.add(ada, "carla@example.com", "member", "Carla Reyes");
  await gatebook.add(ada, "femi@example.com", "member", "Femi Adeyemi");
  await asAda("PATCH", `members/${ben.user.id}`, { role: "admin" });
  await gatebook.must("POST", "api-keys", { token: ben.access_token, body: { name: "Deploy script" } });
  await asAda("DELETE", `members/${dev.user.id}`);
  await asAda("PATCH", `members/${carla.user.id}`, { role: "manager" });

  await page.goto("history");
  await page.waitForFunction(() => document.querySelector(".event") && !document.querySelector(".loading"));
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/building/history.png", import.meta.url)) });
});

test("the console", async (t) => {
  const gatebook = await startWithOperators();
  t.after(gatebook.stop);
  await gatebook.register("ada@example.com", "Northwind", "Ada Okafor");
  const page = await gatebook.open(t, "", { viewport: { width: 1120, height: 690 } });
  // The binary's clock cannot be moved, so the days are made up.
  await page.route("**/console/api/overview", async (route) => {
    const overview = await (await route.fetch()).json();
    const days = overview.days.map(({ date }, index) => {
      const busy = ([0, 6].includes(new Date(date).getUTCDay()) ? 0.35 : 1) * (1 + index / 40);
      return { date, sign_ups: Math.round(busy * (9 + (index * 7) % 6)), sign_ins: Math.round(busy * (210 + (index * 37) % 50)), failures: index === 21 ? 31 : Math.round(busy * (4 + (index * 3) % 5)) };
    });
    await route.fulfill({ json: { ...overview, days } });
  });
  await page.reload();
  await see(page, "The charts as a table");
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/operators/console.png", import.meta.url)) });
});
