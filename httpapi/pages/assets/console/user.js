// One person: what keeps them out, their account, their organisations and their history.
import { valuesToCopy } from "../lib/copy.js";
import { ask, confirm } from "../lib/dialogs.js";
import { el, leave } from "../lib/dom.js";
import { checkbox, input } from "../lib/fields.js";
import { clock, date, moment } from "../lib/format.js";
import { live } from "../lib/live.js";
import { call, me } from "../lib/member.js";
import { carryNotice } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, roleBadge, row, rows } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { timeline, timeZoneHint } from "../lib/timeline.js";
import { query } from "../lib/url.js";
import { actions, hint, section, warning } from "../lib/views.js";
import obstacles, { addToOrg, readCase, remedy } from "./obstacles.js";
import { nameHeading, notesRow, pageOf, patch, supportButton } from "./parts.js";

/**
 * @import { Case } from "./obstacles.js"
 * @import { Membership, User } from "./parts.js"
 */

/** @param {string} id */
export default (id) => [
  live(() => readCase(id), (found) => [
    nameHeading(found.user.name, !found.user.is_active && badge(t("deactivated"), "bad")),
    el("p", { class: "muted" }, found.user.email),
    obstacles(found),
    memberships(found),
    account(found.user),
  ]),
  history(id),
];

/** @param {string} id */
function history(id) {
  const side = query().history === "actor_id" ? "actor_id" : "subject_id";
  return section("user_history",
    el("nav", { class: "tabs", "aria-label": t("user_history.title") }, ...["subject_id", "actor_id"].map((name) =>
      el("a", { href: pageOf("users", id, { history: name }), "aria-current": name === side && "page" }, t(`user_history.${name}`)))),
    timeline("events", { path: "/audit", size: 10, filters: () => ({ [side]: id }) }),
    timeZoneHint(),
  );
}

/** @param {Case} found */
const memberships = ({ user, places }) => section("memberships",
  user.memberships.length === 0 ? hint(t("memberships.none")) : rows("memberships", ...user.memberships.map((membership) => {
    const { org_id, org_name, roles, is_active, joined_at } = membership;
    const place = places.find(({ org }) => org.id === org_id);
    const [forbidden, closed] = [place?.policy.allow_impersonation === false, place?.org.is_active === false];
    const offered = Boolean(me.operator?.impersonation) && is_active;
    return row({
      title: org_name ?? t("memberships.deleted"),
      href: org_name ? pageOf("orgs", org_id) : undefined,
      badges: [is_active ? roleBadge(membership) : badge(t("memberships.ended")), ...roles.map((slug) => badge(slug)), closed && badge(t("deactivated"), "bad")],
      details: [t("memberships.joined", { Date: date(joined_at) }), offered && forbidden && t("impersonate.forbidden")],
      actions: [offered && user.is_active && !forbidden && !closed && supportButton("impersonate.open", () => impersonate(user, membership), { about: org_name ?? "" })],
    });
  })),
  actions(changeButton("add_to_org.open", () => addToOrg(user))),
  !me.operator?.impersonation && hint(t("impersonate.off")),
);

/** @type {(user: User, membership: Membership) => Promise<void>} */
async function impersonate({ id, name }, { org_id, org_name }) {
  const values = { Name: name, Org: org_name };
  const { url, expires_at } = await ask("impersonate", { values, fields: [input("reason", { hint: t("impersonate.reason_hint") })] }, ({ reason }) =>
    call("POST", `/users/${id}/impersonate`, { org_id, reason }));
  const fields = [valuesToCopy(["impersonation_link.url", url]), warning(t("impersonation_link.replaces"))];
  await ask("impersonation_link", { values: { ...values, Time: clock(expires_at) }, fields }, () => location.assign(url));
}

/** @param {User} user */
function account(user) {
  const [path, values] = [`/users/${user.id}`, { Name: user.name }];
  const deactivate = () => confirm("deactivate_user", { values }, remedy("PATCH", path, "deactivate_user.done", { is_active: false }));
  const endSessions = () => confirm("end_sessions", { values }, remedy("DELETE", `${path}/sessions`, "end_sessions.done"));
  return section("user",
    rows("account",
      row({
        title: user.email,
        badges: [user.email_verified ? badge(t("user.verified"), "good") : badge(t("user.unverified"))],
        details: [t("console.created", { Date: date(user.created_at) })],
        actions: [changeButton("edit", () => edit(user), { about: user.email })],
        below: [valuesToCopy(["console.id", user.id])],
      }),
      notesRow(path, user),
      row({
        title: t("user.sessions"),
        details: [user.last_login ? t("user.last_login", { Time: moment(user.last_login) }) : t("user.never")],
        actions: [supportButton("end_sessions.submit", endSessions)],
      }),
      row({
        title: t("console.state"),
        badges: [user.is_active ? badge(t("console.active"), "good") : badge(t("deactivated"), "bad")],
        actions: [user.is_active && supportButton("deactivate_user.submit", deactivate, { style: "danger" }), changeButton("erase_user.submit", () => erase(user), { style: "danger" })],
      }),
    ),
  );
}

/** @param {User} user */
function edit(user) {
  const verified = checkbox("email_verified", t("user.is_verified"), { checked: user.email_verified });
  const address = input("email", { type: "email", value: user.email, hint: t("edit_user.email_hint") });
  // What was proved of the old address must not pass to a new one unnoticed.
  address.oninput = () => verified.querySelectorAll("input").forEach((box) => (box.checked = false));
  return ask("edit_user", { fields: [input("name", { value: user.name }), address, verified] }, ({ name, email, email_verified }) =>
    patch(`/users/${user.id}`, { ...user, email_verified: email === user.email && user.email_verified }, { name, email, email_verified: Boolean(email_verified) }));
}

/** @param {User} user */
async function erase({ id, name, email }) {
  await confirm("erase_user", { values: { Name: name }, type: email }, () => call("DELETE", `/users/${id}`));
  carryNotice(t("erase_user.done"));
  await leave(pageOf("users"));
}
