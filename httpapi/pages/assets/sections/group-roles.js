import { ask, confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { input, option } from "../lib/fields.js";
import { checked } from "../lib/forms.js";
import { live } from "../lib/live.js";
import { call, read } from "../lib/member.js";
import { builtIn, changeButton, readRoles, roleBadges, roleFields } from "../lib/roles.js";
import { row, rows } from "../lib/rows.js";
import { t } from "../lib/text.js";
import { actions, section, warning } from "../lib/views.js";

/** @returns {Promise<Record<string, string[]>>} */
const readMapping = async () => (await read("org/group-roles")).groups;

/** @param {string[]} given */
const split = (given) => ({ role: builtIn.findLast((role) => given.includes(role)) ?? "member", roles: given.filter((slug) => !builtIn.some((role) => role === slug)) });

export default () => section("groups", live(() => Promise.all([readMapping(), readRoles()]), ([mapping, known]) => [
  rows("groups", ...Object.entries(mapping).map(([group, given]) => row({
    title: group,
    badges: roleBadges(split(given), known),
    actions: [changeButton("edit", () => map(group, given), { about: group }), changeButton("remove", () => unmap(group), { about: group, style: "danger" })],
  }))),
  Object.keys(mapping).length === 0 && el("p", { class: "empty" }, t("groups.empty")),
]), actions(changeButton("map_group.title", () => map("", []))));

/**
 * The API replaces the whole mapping, so it is read again just before.
 * @type {(group: string, roles?: string[]) => Promise<unknown>}
 */
const save = async (group, roles) => call("PUT", "org/group-roles", { groups: { ...(await readMapping()), [group]: roles } });

/** @type {(name: string, given: string[]) => Promise<unknown>} */
async function map(name, given) {
  const [mapping, roles, { groups }] = await Promise.all([readMapping(), roleFields(split(given)), read("org/directory/groups", { "page[limit]": 200 })]);
  const fields = [
    input("group", { value: name, readonly: Boolean(name), list: "known-groups", hint: t("map_group.hint") }),
    el("datalist", { id: "known-groups" }, ...groups.map((/** @type {{ name: string }} */ group) => option([group.name, group.name]))),
    ...roles,
    Object.keys(mapping).length === 0 && warning(t("map_group.first")),
  ];
  return ask("map_group", { fields }, ({ group, role }, element) => save(group.trim(), [role, ...checked(element, "roles")]));
}

/** @param {string} group */
const unmap = (group) => confirm("unmap_group", { values: { Group: group } }, () => save(group));
