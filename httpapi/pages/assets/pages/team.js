import { showView } from "../lib/dom.js";
import { iAm, openShell } from "../lib/shell.js";
import invitations from "../sections/invitations.js";
import members from "../sections/members.js";
import org from "../sections/org.js";

export default async function () {
  const orgs = await openShell();
  await Promise.all([members(), iAm("manager") && invitations(), org(orgs)]);
  showView("main");
}
