import { ask, confirm } from "../lib/dialogs.js";
import { checkbox } from "../lib/fields.js";
import { checked, edited } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call, me, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton, iCouldGive, iMay, readRoles, roleBadges, roleFields } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { section } from "../lib/views.js";
import { invitationsAtStake } from "./invitations.js";

/** @import { CustomRole, Member } from "../lib/objects.js" */

/** @param {(id: string) => string} [pageOf] Where a member's name leads. */
export default (pageOf) => section("members", list("members", { path: "members", searchable: true, sorts: ["name", "role", "joined"], also: readRoles },
  (/** @type {Member} */ member, { also }) => draw(member, also, pageOf?.(member.id))));

/** @type {(member: Member, roles: CustomRole[], href?: string) => HTMLElement} */
const draw = (member, roles, href) => row({
  title: member.name,
  href,
  avatar: true,
  badges: [...roleBadges(member, roles), member.is_guest && badge(t("members.guest")), member.id === me.id && badge(t("members.you")), !member.is_active && badge(t("deactivated"), "warn")],
  details: [member.email, member.department],
  actions: iMay("members:manage") && iCouldGive(member, roles) && member.id !== me.id && !member.is_org_owner ? [
    changeButton("members.change_role", () => changeRole(member), { about: member.name }),
    changeButton("remove", () => remove(member), { about: member.name, style: "danger" }),
  ] : [],
});

/** @param {Member} member */
async function changeRole(member) {
  const [fields, sent] = await Promise.all([roleFields(member), invitationsAtStake(member.id, "change_role.revokes")]);
  const values = { Name: member.name, Email: member.email };
  const guest = iMay("admin") && (await read("org/policy")).require_sso && checkbox("is_guest", t("change_role.guest"), { checked: member.is_guest });
  await ask("change_role", { values, fields: [...fields, guest, sent.warning] }, ({ role, is_guest }, element) => {
    const changes = edited(member, { role, roles: checked(element, "roles"), ...(guest && { is_guest: Boolean(is_guest) }) });
    return Object.keys(changes).length > 0 && call("PATCH", `members/${member.id}`, changes);
  });
  notify(t("change_role.done", values));
  await sent.reportLoss();
}

/** @param {Member} member */
async function remove({ id, name, email }) {
  const sent = await invitationsAtStake(id, "remove_member.revokes");
  const values = { Name: name, Email: email, Org: me.org.name };
  await confirm("remove_member", { values, fields: [sent.warning] }, () => call("DELETE", `members/${id}`));
  notify(t("remove_member.done", values));
  await sent.reportLoss();
}
