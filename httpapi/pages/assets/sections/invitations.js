import { ask, confirm } from "../lib/dialogs.js";
import { $ } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { button, onClick } from "../lib/forms.js";
import { roleBadge, row, showList } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { iAm } from "../lib/shell.js";

export default function () {
  onClick($("#invite"), async () => sent(await ask($("#invite-dialog"), {}, (values) => call("POST", "invitations", values))));
  return showInvitations();
}

export const showInvitations = () => showList($("#invitations"), { path: "invitations", query: { status: "pending" } }, (invitation) => {
  const { id, email, name, role, expires_at } = invitation;
  return row({
    title: email,
    badges: [roleBadge(invitation)],
    details: [name, `Expires ${moment(expires_at)}`],
    actions: role !== "admin" || iAm("admin") ? [
      button("Resend", async () => sent(await call("POST", `invitations/${id}/resend`)), { about: email }),
      button("Revoke", () => revoke(invitation), { about: email, style: "danger" }),
    ] : [],
  });
});

async function sent({ email }) {
  notify(`An invitation is on its way to ${email}.`);
  await showInvitations();
}

async function revoke({ id, email }) {
  await confirm({ title: "Revoke the invitation?", text: `The link sent to ${email} stops working.`, verb: "Revoke" }, () => call("DELETE", `invitations/${id}`));
  notify("The invitation is revoked.");
  await showInvitations();
}
