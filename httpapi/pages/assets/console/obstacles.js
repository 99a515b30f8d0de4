// Answers why someone cannot sign in, with the remedy beside each reason.
import { on, request } from "../lib/api.js";
import { ask, confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { call, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row, rows } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { buttonLink, hint, section } from "../lib/views.js";
import { deliveryRow } from "./mail.js";
import { billingButton, pageOf, picker, roleField, supportButton } from "./parts.js";

/**
 * @import { Child } from "../lib/dom.js"
 * @import { Org, User } from "./parts.js"
 * @typedef {{ org: Org, policy: import("../lib/objects.js").Policy, guest: boolean }} Place
 * @typedef {{ user: User, places: Place[], complete: boolean, mail: import("./mail.js").Delivery[] }} Case `complete`: `places` has all their organisations.
 */

/** Each costs requests of its own. */
const maxPlaces = 20;

/** @type {(id: string) => Promise<Case>} */
export async function readCase(id) {
  /** @type {User} */
  const user = await read(`/users/${id}`);
  const current = user.memberships.filter(({ is_active }) => is_active);
  const [places, lists] = await Promise.all([
    Promise.all(current.slice(0, maxPlaces).map(({ org_id }) => readPlace(org_id, id).catch(on(["ORG_NOT_FOUND", "USER_NOT_FOUND"], () => [])))),
    Promise.all(["failed", "pending"].map((status) => read("/mail", { status, search: user.email, "page[limit]": 200 }))),
  ]);
  // The search also finds longer addresses.
  const mail = lists.flatMap(({ deliveries }) => deliveries).filter(({ to }) => to === user.email).sort((a, b) => b.created_at.localeCompare(a.created_at));
  return { user, places: places.flat(), complete: current.length <= maxPlaces, mail: mail.slice(0, 5) };
}

/** @type {(orgID: string, userID: string) => Promise<Place[]>} */
async function readPlace(orgID, userID) {
  const [org, policy] = await Promise.all([read(`/orgs/${orgID}`), read(`/orgs/${orgID}/policy`)]);
  return [{ org, policy, guest: policy.require_sso && (await read(`/orgs/${orgID}/members/${userID}`)).is_guest }];
}

/** @type {(name: string, blocks: boolean, values: import("../lib/text.js").Values, remedy: Child, below?: Child) => HTMLElement} */
function obstacle(name, blocks, values, remedy, below) {
  const item = row({ title: t(`why.${name}`, values), badges: [blocks && badge(t("why.blocks"), "bad")], details: [t(`why.${name}.text`, values)], actions: [remedy], below: [below] });
  item.toggleAttribute("data-blocks", blocks);
  return item;
}

/** @type {(method: string, path: string, done: string, body?: object) => () => Promise<void>} */
export const remedy = (method, path, done, body) => async () => {
  await call(method, path, body);
  notify(t(done));
};

/** @param {User} user */
export async function addToOrg({ id, name }) {
  await ask("add_to_org", { values: { Name: name }, fields: [picker("org_id", "orgs"), roleField()] }, ({ org_id, role }) => call("POST", `/orgs/${org_id}/members`, { user_id: id, role }));
  notify(t("add_member.done"));
}

/** @param {User} user */
const resetButton = ({ email }) => supportButton("mail_reset.submit", async () => {
  await ask("mail_reset", { values: { Email: email } }, () => request("POST", "forgot-password", { email }));
  notify(t("mail_reset.done"));
});

/** @type {(user: User, place: Place, noOther: boolean) => Child[]} */
function obstaclesIn(user, { org, policy, guest }, noOther) {
  const [values, about] = [{ Org: org.name }, org.name];
  if (!org.is_active) return [obstacle("org_off", noOther, values, billingButton("org.activate", remedy("PATCH", `/orgs/${org.id}`, "org.activated", { is_active: true }), { about }))];
  return [
    policy.require_sso && !guest && obstacle("require_sso", false, values, buttonLink("why.connections", pageOf("orgs", org.id, { tab: "sso" }), "")),
    policy.require_mfa && !user.mfa_enabled && obstacle("require_mfa", false, values, buttonLink("why.policy", pageOf("orgs", org.id, { tab: "access" }), "")),
  ];
}

/** @param {Case} found */
export default function ({ user, places, complete, mail }) {
  const { id, name, locked_until, last_failures } = user;
  const path = `/users/${id}`;
  const noneOpen = complete && !places.some(({ org }) => org.is_active);
  const failures = last_failures.filter(({ time }) => !user.last_login || Date.parse(time) > Date.parse(user.last_login));
  const clearMFA = () => confirm("clear_mfa", { values: { Name: name } }, remedy("DELETE", `${path}/mfa`, "clear_mfa.done"));
  const all = /** @type {HTMLElement[]} */ ([
    !user.is_active && obstacle("deactivated", true, {}, supportButton("user.activate", remedy("PATCH", path, "user.activated", { is_active: true }))),
    places.length === 0 && obstacle("no_org", true, {}, changeButton("add_to_org.open", () => addToOrg(user))),
    locked_until && obstacle("locked", true, { Time: moment(locked_until) }, supportButton("why.unlock", remedy("DELETE", `${path}/throttle`, "why.unlocked"))),
    ...places.flatMap((place) => obstaclesIn(user, place, noneOpen)),
    failures.length > 0 && obstacle("failures", false, {}, user.has_password && resetButton(user), el("ul", { class: "hint" },
      ...failures.map(({ time, reason, ip }) => el("li", {}, [t(`why.wrong_${reason}`), moment(time), ip].filter(Boolean).join(" · "))))),
    ...mail.map((delivery) => deliveryRow(delivery, t("why.mail"))),
    !user.has_password && obstacle("no_password", false, {}, resetButton(user)),
    user.mfa_enabled && obstacle("mfa", false, {}, supportButton("clear_mfa.open", clearMFA)),
    !user.email_verified && obstacle("unverified", false, {}, changeButton("why.verify", () =>
      ask("mark_verified", { values: { Email: user.email } }, remedy("PATCH", path, "console.saved", { email_verified: true })))),
  ].filter(Boolean));
  const blocking = all.filter((item) => item.hasAttribute("data-blocks"));
  return section("why",
    el("p", { class: blocking.length > 0 ? "alert" : "verdict", role: "status" }, t(blocking.length > 0 ? "why.blocked" : all.length > 0 ? "why.maybe" : "why.clear")),
    all.length > 0 && rows("obstacles", ...new Set([...blocking, ...all])),
    !complete && hint(t("why.incomplete", { Count: maxPlaces })),
  );
}
