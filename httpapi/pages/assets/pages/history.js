import { showView } from "../lib/dom.js";
import { iAm, openShell } from "../lib/shell.js";
import events from "../sections/events.js";
import pastMembers from "../sections/past-members.js";

export default async function () {
  await openShell();
  if (!iAm("admin")) return showView("forbidden");
  await Promise.all([events(), pastMembers()]);
  showView("main");
}
