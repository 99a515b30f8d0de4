import { ask } from "../lib/dialogs.js";
import { $, el } from "../lib/dom.js";
import { select } from "../lib/fields.js";
import { leadOn } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { live } from "../lib/live.js";
import { call, me, read } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row, rows } from "../lib/rows.js";
import { locale, t } from "../lib/text.js";
import { link, section } from "../lib/views.js";

/** @import { Member, Policy } from "../lib/objects.js" */

const units = { day: 86_400, hour: 3600, minute: 60, second: 1 };
const offered = {
  session_max_age: [units.hour, 8 * units.hour, 12 * units.hour, units.day, 7 * units.day, 14 * units.day],
  session_idle_timeout: [15 * units.minute, 30 * units.minute, units.hour, 4 * units.hour, units.day],
};

/** @param {number | null} seconds */
function duration(seconds) {
  if (!seconds) return t("policy.no_limit");
  const [unit, length] = Object.entries(units).find(([, size]) => seconds % size === 0) ?? ["second", 1];
  return (seconds / length).toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" });
}

export default () => section("policy", live(() => read("org/policy"), (/** @type {Policy} */ policy) => [rows("policy",
  switchRow("require_mfa", policy, true),
  switchRow("require_sso", policy, true),
  limitRow("session_max_age", policy),
  limitRow("session_idle_timeout", policy),
  switchRow("allow_api_keys", policy, false),
  switchRow("allow_impersonation", policy, false),
)]));

/** @type {(rule: string, state: HTMLElement, label: string, change: () => Promise<void>) => HTMLElement} */
function ruleRow(rule, state, label, change) {
  const title = t(`policy.${rule}`);
  const isOrgsAlone = rule === "allow_impersonation" && Boolean(me.operator);
  return row({ title, badges: [state], details: [t(`policy.${rule}.text`)], actions: [!isOrgsAlone && changeButton(label, change, { about: title })] });
}

/** @type {(rule: "require_mfa" | "require_sso" | "allow_api_keys" | "allow_impersonation", policy: Policy, strict: boolean) => HTMLElement} `strict` is the value that can lock people out. */
function switchRow(rule, policy, strict) {
  const on = policy[rule];
  const fields = () => (on === strict || rule === "allow_impersonation" ? [] : affected(rule));
  return ruleRow(rule, badge(t(on ? "on" : "off"), on === strict ? "good" : ""), on ? "policy.turn_off" : "policy.turn_on", () =>
    change(on ? "rule_off" : "rule_on", rule, fields(), () => !on));
}

/** @type {(rule: keyof typeof offered, policy: Policy) => HTMLElement} */
const limitRow = (rule, policy) => ruleRow(rule, badge(duration(policy[rule]), policy[rule] ? "good" : ""), "policy.change", () => {
  const choices = [...new Set([policy[rule] ?? 0, 0, ...offered[rule]])].sort((a, b) => a - b);
  const field = select(rule, choices.map((seconds) => [String(seconds), duration(seconds)]), { label: "field.limit", value: String(policy[rule] ?? 0) });
  const seconds = () => Number(/** @type {HTMLSelectElement} */ ($("select", field)).value) || null;
  const preview = el("div", { class: "stack" });
  field.onchange = () => preview.replaceChildren(...(seconds() ? affected(rule, seconds()) : []));
  return change("rule_limit", rule, [field, preview], seconds);
});

/** @type {(rule: string, seconds?: number | null) => HTMLElement[]} */
const affected = (rule, seconds) => [
  el("p", { class: "label" }, t(`affected.${rule}`)),
  list("affected", { path: "org/policy/affected", key: "members", size: 5, counted: true, style: "rows compact", filters: () => ({ rule, seconds }) },
    (/** @type {Member} */ { name, email }) => row({ title: name, details: [email] })),
];

/** @type {(name: string, rule: string, fields: HTMLElement[], value: () => unknown) => Promise<void>} */
async function change(name, rule, fields, value) {
  const ways = [rule === "require_mfa" && link("policy.set_up_mfa", "security"), rule === "require_sso" && link("policy.set_up_sso", "single-sign-on"), link("policy.sign_in", "login?prompt=login&return_to=access")];
  await ask(name, { values: { Rule: t(`policy.${rule}`) }, fields }, () => call("PATCH", "org/policy", { [rule]: value() }).catch(leadOn("POLICY_LOCKS_YOU_OUT", ...ways)));
  notify(t("policy.done"));
}
