// What the console's views share.
import { button } from "../lib/actions.js";
import { Problem, withQuery } from "../lib/api.js";
import { ask } from "../lib/dialogs.js";
import { $, el } from "../lib/dom.js";
import { input, option, searchBox, select, textArea } from "../lib/fields.js";
import { edited } from "../lib/forms.js";
import { live } from "../lib/live.js";
import { call, me, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { row } from "../lib/rows.js";
import { t } from "../lib/text.js";

/**
 * @import { Child } from "../lib/dom.js"
 * @typedef {{ external_id: string | null, metadata: object }} Notes
 * @typedef {Notes & import("../lib/objects.js").Org & { seats_used: number, member_count: number, owner_id: string | null, created_at: string }} Org
 * @typedef {{ org_id: string, org_name: string | null, role: string, roles: string[], is_org_owner: boolean, is_active: boolean, joined_at: string }} Membership
 * @typedef {Notes & { id: string, email: string, name: string, is_active: boolean, email_verified: boolean, mfa_enabled: boolean, last_login: string | null, created_at: string }} Account
 * @typedef {Account & { memberships: Membership[], has_password: boolean, locked_until: string | null,
 *   last_failures: { time: string, reason: string, ip: string | null }[] }} User
 */

/** @type {(view: string, id?: string, more?: import("../lib/api.js").Query) => string} */
export const pageOf = (view, id, more) => withQuery("console", { view, id, ...more });

/**
 * Buttons that only that scope, and the scope all, are offered.
 * @type {(scope: string) => (...parts: Parameters<typeof button>) => HTMLElement | false}
 */
const buttonsOf = (scope) => (...parts) => [scope, "all"].includes(me.operator?.scope ?? "") && button(...parts);
export const [supportButton, billingButton] = [buttonsOf("support"), buttonsOf("billing")];

/** @type {(name: string, ...badges: Child[]) => HTMLElement} */
export const nameHeading = (name, ...badges) => el("div", { class: "heading named" }, el("h1", { dir: "auto" }, name), ...badges);

/** @param {string} text */
export const linesOf = (text) => text.match(/\S+/g) ?? [];

/**
 * Sends the fields that differ from what the dialog showed, if any do.
 * @type {(path: string, shown: Record<string, unknown>, entries: Record<string, unknown>) => Promise<void>}
 */
export async function patch(path, shown, entries) {
  const changes = edited(shown, entries);
  if (Object.keys(changes).length > 0) await call("PATCH", path, changes);
  notify(t("console.saved"));
}

/** @type {(path: string, notes: Notes) => HTMLElement} */
export function notesRow(path, { external_id, metadata }) {
  const text = Object.keys(metadata).length > 0 ? JSON.stringify(metadata, null, 2) : "";
  const edit = () => ask("notes", { fields: [input("external_id", { value: external_id, optional: true }), textArea("metadata", text, { optional: true, hint: t("notes.hint") })] },
    (entries) => patch(path, { external_id, metadata }, { external_id: entries.external_id.trim() || null, metadata: parseMetadata(entries.metadata) }));
  return row({
    title: t("notes.title"),
    details: [external_id ? t("notes.external_id", { ID: external_id }) : t("notes.no_id"), !text && t("notes.no_metadata")],
    actions: [buttonsOf("all")("edit", edit, { about: t("notes.title") })],
    below: [text && el("code", { class: "metadata" }, text)],
  });
}

/** @param {string} text */
function parseMetadata(text) {
  try {
    return JSON.parse(text.trim() || "{}");
  } catch {
    throw new Problem("VALIDATION_ERROR", { errors: [{ field: "metadata", code: "json" }] });
  }
}

/**
 * A select of users or organisations, below a search that fills it.
 * @type {(name: string, kind: "users" | "orgs") => HTMLElement}
 */
export function picker(name, kind) {
  const field = select(name, [], { required: true });
  let search = "";
  const found = live(() => read(`/${kind}`, { search, "page[limit]": 50 }), (answer) => {
    const choices = answer[kind].map((/** @type {Account & Org} */ { id, name, email, slug }) => option([id, `${name} (${email ?? slug})`]));
    $("select", field).replaceChildren(...(choices.length === 1 ? [] : [option(["", t("picker.choose")])]), ...choices);
    return [t("picker.found", { Count: answer.total })];
  });
  found.classList.add("count");
  return el("div", { class: "stack" }, searchBox(t(`all_${kind}.search`), (text) => {
    search = text;
    found.update();
  }), field, found);
}

export const roleField = () => select("role", ["member", "manager", "admin"].map((role) => [role, t(`role.${role}`)]));
