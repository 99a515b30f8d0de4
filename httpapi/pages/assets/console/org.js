// One organisation. All but its summary is made of the sections that its own admins see.
import { valuesToCopy } from "../lib/copy.js";
import { endOfDay } from "../lib/days.js";
import { ask, confirm } from "../lib/dialogs.js";
import { el, leave } from "../lib/dom.js";
import { input, select } from "../lib/fields.js";
import { date } from "../lib/format.js";
import { live } from "../lib/live.js";
import { call, me, read } from "../lib/member.js";
import { carryNotice, notify } from "../lib/notices.js";
import { personField } from "../lib/people.js";
import { changeButton } from "../lib/roles.js";
import { badge, row, rows } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { timeline, timeZoneHint } from "../lib/timeline.js";
import { query } from "../lib/url.js";
import { actions, section } from "../lib/views.js";
import connections from "../sections/connections.js";
import directory from "../sections/directory.js";
import domains from "../sections/domains.js";
import groupRoles from "../sections/group-roles.js";
import invitations, { inviteButton } from "../sections/invitations.js";
import members from "../sections/members.js";
import policy from "../sections/policy.js";
import roles from "../sections/roles.js";
import serviceAccounts from "../sections/service-accounts.js";
import webhooks from "../sections/webhooks.js";
import { remedy } from "./obstacles.js";
import { billingButton, nameHeading, notesRow, pageOf, patch, picker, roleField } from "./parts.js";

/** @import { Org } from "./parts.js" */

const path = () => `/orgs/${me.org_id}`;

/** @type {Record<string, () => HTMLElement[]>} */
const tabs = {
  summary: () => [live(readSummary, summary)],
  members: () => [el("div", { class: "wide" }, actions(inviteButton(), changeButton("add_member.title", addMember))), members((id) => pageOf("users", id)), invitations()],
  sso: () => [domains(), connections(), directory(), groupRoles()],
  access: () => [policy(), roles(), serviceAccounts()],
  webhooks: () => [webhooks()],
  history: () => [section("org_history", timeline("events", { path: "audit", size: 25 }), timeZoneHint())],
};

/** @param {string} id */
export default async function (id) {
  Object.assign(me, { org_id: id, org: await read(`/orgs/${id}`) });
  const current = Object.hasOwn(tabs, query().tab) ? query().tab : "summary";
  return [
    live(async () => (me.org = await read(path())), (org) => [nameHeading(org.name, badge(org.plan), !org.is_active && badge(t("deactivated"), "bad"))]),
    el("nav", { class: "tabs", "aria-label": t("tab.all") }, ...Object.keys(tabs).map((tab) =>
      el("a", { href: pageOf("orgs", id, { tab }), "aria-current": tab === current && "page" }, t(`tab.${tab}`)))),
    ...tabs[current](),
  ];
}

/** @param {Org} org */
export const seatsOf = ({ seats_used, seat_limit }) => t(seat_limit ? "seats.limited" : "seats.unlimited", { Used: seats_used, Count: seat_limit });

/** @returns {Promise<{ org: Org, owner: import("../lib/objects.js").Member | null }>} */
async function readSummary() {
  const org = await read(path());
  return { org, owner: org.owner_id && (await read(`members/${org.owner_id}`)) };
}

/** @param {Awaited<ReturnType<typeof readSummary>>} found */
function summary({ org, owner }) {
  const deactivate = () => confirm("deactivate_org", { values: { Org: org.name } }, remedy("PATCH", path(), "deactivate_org.done", { is_active: false }));
  return [
    section("billing", rows("billing",
      row({
        title: t("field.plan"),
        badges: [badge(org.plan, "accent")],
        details: [org.trial_ends_at && t("org.trial", { Date: date(org.trial_ends_at) })],
        actions: [billingButton("policy.change", () => changePlan(org), { about: t("field.plan") })],
      }),
      row({
        title: t("field.seat_limit"),
        badges: [org.seat_limit !== null && org.seats_used >= org.seat_limit && badge(t("seats.full"), "warn")],
        details: [seatsOf(org), t("seats.members", { Count: org.member_count })],
        actions: [billingButton("policy.change", () => changeSeats(org), { about: t("field.seat_limit") })],
      }),
      row({
        title: t("console.state"),
        badges: [org.is_active ? badge(t("console.active"), "good") : badge(t("deactivated"), "bad")],
        actions: [org.is_active
          ? billingButton("deactivate_org.submit", deactivate, { style: "danger" })
          : billingButton("org.activate", remedy("PATCH", path(), "org.activated", { is_active: true }))],
      }),
    )),
    section("org_details", rows("details",
      row({
        title: org.name,
        details: [org.slug, t("console.created", { Date: date(org.created_at) })],
        actions: [changeButton("rename", () => ask("rename_org", { fields: [input("name", { value: org.name })] }, (entries) => patch(path(), org, entries)))],
        below: [valuesToCopy(["console.id", org.id])],
      }),
      row({
        title: owner?.name ?? t("owner.none"),
        href: owner ? pageOf("users", owner.id) : undefined,
        badges: [owner && badge(t("role.owner"), "accent")],
        details: [owner?.email ?? null],
        actions: [!owner && changeButton("invite_owner.title", inviteOwner), org.member_count > (owner ? 1 : 0) && changeButton("name_owner.title", () => nameOwner(org))],
      }),
      notesRow(path(), org),
    ), actions(changeButton("org.delete", () => remove(org), { style: "danger" }))),
  ];
}

/** @param {number} seats */
const seatCount = (seats) => (seats ? t("seats.count", { Count: seats }) : t("seats.any"));

/** @param {Org} org */
function changePlan(org) {
  const plans = Object.entries({ [org.plan]: NaN, ...me.operator?.plans });
  const plan = select("plan", plans.map(([name, seats]) => [name, Number.isNaN(seats) ? name : `${name} (${seatCount(seats)})`]), { value: org.plan });
  const end = Object.assign(input("trial_ends_at", { type: "date", optional: true, hint: t("change_plan.trial_hint") }), { hidden: org.plan !== "trial" });
  plan.onchange = ({ target }) => (end.hidden = /** @type {HTMLSelectElement} */ (target).value !== "trial");
  return ask("change_plan", { fields: [plan, end] }, (entries) =>
    patch(path(), org, { plan: entries.plan, ...(!end.hidden && entries.trial_ends_at && { trial_ends_at: endOfDay(entries.trial_ends_at) }) }));
}

/** @param {Org} org */
function changeSeats({ plan, seat_limit }) {
  const ofPlan = me.operator?.plans[plan] ?? 0;
  const value = (seat_limit ?? 0) === ofPlan ? "" : String(seat_limit ?? 0);
  const field = input("seat_limit", { type: "number", min: "0", value, optional: true, hint: t("change_seats.hint", { Seats: seatCount(ofPlan) }) });
  return ask("change_seats", { fields: [field] }, (entries) => patch(path(), {}, { seat_limit: entries.seat_limit ? Number(entries.seat_limit) : null }));
}

const inviteOwner = () => ask("invite_owner", { fields: [input("owner_email", { type: "email" })] }, (entries) => patch(path(), {}, entries));

/** @param {Org} org */
const nameOwner = ({ owner_id }) => ask("name_owner", {
  fields: [personField("owner_id", { label: "field.new_owner", blank: t("picker.choose"), required: true, except: owner_id ?? undefined })],
}, (entries) => patch(path(), {}, entries));

async function addMember() {
  await ask("add_member", { fields: [picker("user_id", "users"), roleField()] }, (entries) => call("POST", "members", entries));
  notify(t("add_member.done"));
}

/** @param {Org} org */
async function remove({ name }) {
  await confirm("delete_org", { values: { Org: name }, type: name }, () => call("DELETE", path()));
  carryNotice(t("delete_org.done", { Org: name }));
  await leave(pageOf("orgs"));
}
