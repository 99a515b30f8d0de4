import { ask, confirm } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { button } from "../lib/forms.js";
import { badge, roleBadge, row, showList } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { iAm } from "../lib/shell.js";
import { showInvitations } from "./invitations.js";

export default function show() {
  return showList($("#members"), { path: "members" }, (member) => {
    const manageable = iAm("admin") && member.id !== me.id && !member.is_org_owner;
    return row({
      title: member.name,
      avatar: true,
      badges: [roleBadge(member), member.id === me.id && badge("You")],
      details: [member.email, member.department],
      actions: manageable ? [
        button("Change role", () => changeRole(member), { about: member.name }),
        button("Remove", () => remove(member), { about: member.name, style: "danger" }),
      ] : [],
    });
  });
}

// Demoting or removing someone also revokes invitations that they sent.
const redraw = () => Promise.all([show(), showInvitations()]);

async function changeRole({ id, name, role }) {
  const form = { texts: { title: `Change the role of ${name}` }, values: { role } };
  const changed = await ask($("#role-dialog"), form, (values) => call("PATCH", `members/${id}`, values));
  notify(`The role of ${name} is now ${changed.role}.`);
  await redraw();
}

async function remove({ id, name }) {
  const question = { title: `Remove ${name}?`, text: `They lose access to ${me.org.name} at once.`, verb: "Remove" };
  notify((await confirm(question, () => call("DELETE", `members/${id}`))).message);
  await redraw();
}
