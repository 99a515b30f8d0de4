// Finds users and organisations, and makes new ones.
import { ask } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { checkbox, input, select } from "../lib/fields.js";
import { date, moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { changeButton } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { heading } from "../lib/views.js";
import { seatsOf } from "./org.js";
import { pageOf, picker, roleField } from "./parts.js";

/** @import { Account, Org } from "./parts.js" */

export const users = () => [
  heading("all_users", changeButton("new_user.title", createUser, { style: "primary" })),
  el("div", { class: "card wide" }, list("all_users", { path: "/users", key: "users", searchable: true }, (/** @type {Account} */ user) => row({
    title: user.name,
    href: pageOf("users", user.id),
    avatar: true,
    badges: [!user.is_active && badge(t("deactivated"), "bad"), !user.email_verified && badge(t("user.unverified"))],
    details: [user.email, user.last_login ? t("user.last_login", { Time: moment(user.last_login) }) : t("user.never")],
  }))),
];

export const orgs = () => [
  heading("all_orgs", changeButton("provision.title", createOrg, { style: "primary" })),
  el("div", { class: "card wide" }, list("all_orgs", { path: "/orgs", key: "orgs", searchable: true }, (/** @type {Org} */ org) => row({
    title: org.name,
    href: pageOf("orgs", org.id),
    avatar: true,
    badges: [badge(org.plan), !org.is_active && badge(t("deactivated"), "bad")],
    details: [org.slug, seatsOf(org), t("console.created", { Date: date(org.created_at) })],
  }))),
];

async function createUser() {
  const fields = [input("email", { type: "email" }), input("name"), picker("org_id", "orgs"), roleField(), checkbox("email_verified", t("user.is_verified"))];
  const { id } = await ask("new_user", { fields }, (entries) => call("POST", "/users", { ...entries, email_verified: Boolean(entries.email_verified) }));
  location.assign(pageOf("users", id));
}

async function createOrg() {
  const fields = [
    input("name"),
    input("owner_email", { type: "email", optional: true, hint: t("provision.owner_hint") }),
    select("plan", [["", t("provision.default_plan")], ...Object.keys(me.operator?.plans ?? {}).map((plan) => /** @type {[string, string]} */ ([plan, plan]))]),
  ];
  const { id } = await ask("provision", { fields }, ({ name, owner_email, plan }) => call("POST", "/orgs", { name, owner_email: owner_email || null, plan: plan || undefined }));
  location.assign(pageOf("orgs", id));
}
