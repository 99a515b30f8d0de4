import { date, lastUse, moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { permissionList, readRoles, roleBadges } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { hint, section } from "../lib/views.js";

/**
 * @import { CustomRole, Role } from "../lib/objects.js"
 * @typedef {{ name: string, role: Role, roles: string[], permissions: string[] }} Holder
 * @typedef {Holder & { email: string, is_org_owner: boolean, is_active: boolean, mfa_enabled: boolean, has_passkey: boolean, last_login: string | null }} Person
 * @typedef {Holder & { owner_email: string, expires_at: string | null, last_used_at: string | null }} Key
 */

/** @param {string} key */
const part = (key) => ({ path: "access-review", key, counted: true, also: readRoles });

/** @param {Holder} holder */
const permissionsOf = ({ permissions }) => [hint(permissionList(permissions))];

/** @type {(person: Person, around: { also: CustomRole[] }) => HTMLElement} */
const drawPerson = (person, { also: roles }) => row({
  title: person.name,
  avatar: true,
  badges: [
    ...roleBadges(person, roles),
    !person.is_active && badge(t("deactivated"), "bad"),
    person.mfa_enabled && badge(t("review.mfa"), "good"),
    person.has_passkey && badge(t("review.passkey"), "good"),
    !person.mfa_enabled && !person.has_passkey && badge(t("review.no_mfa"), "warn"),
  ],
  details: [person.email, person.last_login ? t("review.last_login", { Time: moment(person.last_login) }) : t("review.no_login")],
  below: permissionsOf(person),
});

/** @type {(key: Key, around: { also: CustomRole[] }) => HTMLElement} */
const drawKey = (key, { also: roles }) => row({
  title: key.name,
  badges: roleBadges(key, roles),
  details: [key.owner_email, lastUse(key.last_used_at), key.expires_at && t("review.expires", { Date: date(key.expires_at) })],
  below: permissionsOf(key),
});

/** @param {Holder & { last_used_at: string | null }} account */
const drawService = (account) => row({ title: account.name, details: [lastUse(account.last_used_at)], below: permissionsOf(account) });

export default () => [
  section("review_members", list("review_members", part("members"), drawPerson)),
  section("review_keys", list("review_keys", part("api_keys"), drawKey)),
  section("review_services", list("review_services", { ...part("service_accounts"), also: undefined }, drawService)),
];
