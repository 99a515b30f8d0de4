import { ask, confirm } from "../lib/dialogs.js";
import { input } from "../lib/fields.js";
import { moment } from "../lib/format.js";
import { checked } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton, iCouldGive, iMay, readRoles, roleBadges, roleFields } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { section, warning } from "../lib/views.js";

/** @import { CustomRole, Invitation } from "../lib/objects.js" */

/** @param {Invitation} invitation */
const unsettled = ({ status, mail_status }) => status === "pending" && mail_status === "queued";

export default () => section("invitations", list("invitations", { path: "invitations", filters: () => ({ status: "open" }), searchable: true, unsettled, also: readRoles }, draw));

/** @type {(invitation: Invitation, around: { also: CustomRole[] }) => HTMLElement} */
function draw(invitation, { also: known }) {
  const { id, email, name, role, roles, department, status, expires_at, mail_status } = invitation;
  const [expired, about] = [status === "expired", email];
  const failed = !expired && mail_status === "failed";
  const actions = expired
    ? [changeButton("invitations.again", () => invite({ email, name, role, roles, department }), { about })]
    : [changeButton("invitations.resend", () => invite(undefined, `invitations/${id}/resend`), { about }), changeButton("revoke", () => revoke(invitation), { about, style: "danger" })];
  return row({
    title: email,
    badges: [...roleBadges(invitation, known), expired && badge(t("expired"), "warn"), failed && badge(t("invitations.failed"), "bad"), unsettled(invitation) && badge(t("invitations.queued"))],
    details: [name, t(expired ? "expired_at" : "expires_at", { Time: moment(expires_at) }), failed && t("invitations.failed_text")],
    actions: iCouldGive(invitation, known) ? actions : [],
  });
}

export const inviteButton = () => changeButton("invite.title", async () => {
  const fields = [input("email", { type: "email" }), input("name", { optional: true }), ...(await roleFields())];
  await ask("invite", { fields }, (entries, element) => invite({ ...entries, roles: checked(element, "roles") }));
}, { style: "primary" });

/** @param {object} [body] */
async function invite(body, path = "invitations") {
  notify(t("invite.done", { Email: (await call("POST", path, body)).email }));
}

/** @param {Invitation} invitation */
async function revoke({ id, email }) {
  await confirm("revoke_invitation", { values: { Email: email } }, () => call("DELETE", `invitations/${id}`));
  notify(t("revoke_invitation.done"));
}

/**
 * Demoting or removing someone revokes invitations that they sent. This says so before, and after.
 * @param {string} inviter
 * @param {string} key The warning's message.
 */
export async function invitationsAtStake(inviter, key) {
  /** @returns {Promise<number>} */
  const count = async () => (await read("invitations", { invited_by: inviter, status: "pending", "page[limit]": 1 })).total;
  const before = iMay("members:invite") ? await count() : 0;
  return {
    count: before,
    warning: before > 0 && warning(t(key, { Count: before })),
    async reportLoss() {
      // The change itself has succeeded, so a failure here must not look like its own.
      const lost = before && before - (await count().catch(() => before));
      if (lost > 0) notify(t("invitations.lost", { Count: lost }));
    },
  };
}
