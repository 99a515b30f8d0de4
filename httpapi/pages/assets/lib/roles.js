// What the member may do, and the controls for giving roles and permissions.
import { button } from "./actions.js";
import { checkboxes, select } from "./fields.js";
import { readAll } from "./lists.js";
import { me } from "./member.js";
import { badge, roleBadge } from "./rows.js";
import { t } from "./text.js";

/** @import { CustomRole, Permission, Role } from "./objects.js" */

/** @type {Role[]} From least to most. */
export const builtIn = ["member", "manager", "admin"];

/** @param {string} need A permission, or "admin" for what only the built-in role may do. */
export const iMay = (need) => (need === "admin" ? me.role === "admin" : Boolean(me.operator) || me.permissions.includes(need));

/**
 * A button that changes someone's access. It is left out for one who impersonates, and for an operator who may only look.
 * @type {(...parts: Parameters<typeof button>) => HTMLElement | false}
 */
export const changeButton = (...parts) => (me.operator ? me.operator.scope === "all" : !me.impersonator) && button(...parts);

/** @returns {Promise<CustomRole[]>} */
export const readRoles = () => readAll("roles");

/** @returns {Promise<Permission[]>} */
export const readPermissions = () => readAll("permissions");

/** @param {CustomRole} role */
const isWithinMine = (role) => role.permissions.every(iMay);

/**
 * Reports whether the member could have given these roles, and so may change or remove their holder.
 * @type {(holder: { role: Role, roles: string[] }, known: CustomRole[]) => boolean}
 */
export const iCouldGive = ({ role, roles }, known) =>
  builtIn.indexOf(role) <= builtIn.indexOf(me.role) && known.filter(({ slug }) => roles.includes(slug)).every(isWithinMine);

/** @type {(holder: { role: Role, roles: string[], is_org_owner?: boolean }, known: CustomRole[]) => HTMLElement[]} */
export const roleBadges = (holder, known) => [roleBadge(holder), ...holder.roles.map((slug) => badge(known.find((role) => role.slug === slug)?.name ?? slug))];

/**
 * The fields `role` and `roles`, with only what the member may give.
 * @param {{ role: Role, roles: string[] }} held
 */
export async function roleFields({ role, roles } = { role: "member", roles: [] }) {
  const custom = (await readRoles()).filter(isWithinMine).map(({ slug, name, permissions }) => ({ value: slug, label: name, note: permissions.join(", ") }));
  const ranks = builtIn.slice(0, builtIn.indexOf(me.role) + 1);
  return [select("role", ranks.map((rank) => [rank, t(`role.${rank}`)]), { value: role, hint: t("role.hint") }), custom.length > 0 && checkboxes("roles", custom, roles)];
}

/** @param {Permission} permission */
export const describePermission = ({ name, description, built_in }) => (built_in ? t(`permission.${name}`) : description);

/** The field `permissions`, with only those that the member holds. */
export async function permissionsField(chosen = /** @type {string[]} */ ([])) {
  const held = (await readPermissions()).filter(({ name }) => iMay(name));
  return checkboxes("permissions", held.map((permission) => ({ value: permission.name, label: permission.name, note: describePermission(permission) })), chosen);
}

/** @param {string[]} permissions */
export const permissionList = (permissions) => permissions.join(", ") || t("permissions.none");
