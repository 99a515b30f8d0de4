import { on } from "../lib/api.js";
import { ask, confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { input } from "../lib/fields.js";
import { moment } from "../lib/format.js";
import { edited } from "../lib/forms.js";
import { list } from "../lib/lists.js";
import { call, me } from "../lib/member.js";
import { notify } from "../lib/notices.js";
import { changeButton } from "../lib/roles.js";
import { badge, row, rows } from "../lib/rows.js";
import { reveal } from "../lib/secrets.js";
import { locale, t } from "../lib/text.js";
import { actions, disclosure, section } from "../lib/views.js";

/** @import { Webhook, WebhookAttempt } from "../lib/objects.js" */

const path = "org/webhooks";
const tones = /** @type {const} */ ({ active: "good", failing: "bad", paused: "warn" });

/** @param {Webhook} endpoint */
const unsettled = ({ status, lag }) => status === "active" && lag > 0;

export default (name = "endpoints") => section(name, list("endpoints", { path, key: "webhooks", unsettled }, draw), actions(changeButton("new_endpoint.title", create)));

/** @param {Webhook} endpoint */
function draw(endpoint) {
  const { id, url: about, status, types, position, lag, oldest_waiting, next_attempt_at, paused_reason, attempts } = endpoint;
  const paused = status === "paused";
  return row({
    title: about,
    badges: [badge(t(`endpoint.${status}`), tones[status])],
    details: [
      types?.join(", ") || t("endpoint.all_types"),
      t("endpoint.position", { Position: String(position) }),
      lag > 0 && t("endpoint.lag", { Count: lag }),
      oldest_waiting && t("endpoint.waiting", { Time: moment(oldest_waiting) }),
      status === "failing" && next_attempt_at && t("endpoint.next", { Time: moment(next_attempt_at) }),
    ],
    below: [
      (paused_reason === "failing" || paused_reason === "restored") && el("div", { class: "warning" }, t(`endpoint.paused_${paused_reason}`)),
      actions(
        changeButton("endpoint.test", () => test(endpoint), { about }),
        changeButton(paused ? "endpoint.resume" : "endpoint.pause", () => call("PATCH", `${path}/${id}`, { paused: !paused }), { about }),
        changeButton("edit", () => edit(endpoint), { about }),
        changeButton("endpoint.rotate", () => rotate(endpoint), { about }),
        changeButton("delete", () => remove(endpoint), { about, style: "danger" }),
      ),
      attempts.length > 0 && disclosure("endpoint.attempts", status === "failing", () => [rows(`attempts-${id}`, ...attempts.map(drawAttempt))]),
    ],
  });
}

/** @param {WebhookAttempt} attempt */
const arrived = ({ status_code }) => Math.floor((status_code ?? 0) / 100) === 2;

/** @param {WebhookAttempt} attempt */
const outcome = ({ status_code, error, duration_ms }) =>
  `${status_code ? `HTTP ${status_code}` : error} · ${duration_ms.toLocaleString(locale, { style: "unit", unit: "millisecond" })}`;

/** @param {WebhookAttempt} attempt */
const drawAttempt = (attempt) => row({
  title: moment(attempt.time),
  badges: [arrived(attempt) ? badge(t("endpoint.delivered"), "good") : badge(t("endpoint.not_delivered"), "bad")],
  details: [attempt.position ? t("endpoint.position", { Position: String(attempt.position) }) : t("attempts.test"), outcome(attempt)],
});

/** @param {Webhook} endpoint */
async function test({ id }) {
  const attempt = await call("POST", `${path}/${id}/test`);
  notify(t(arrived(attempt) ? "endpoint.test_passed" : "endpoint.test_failed", { Outcome: outcome(attempt) }), { failure: !arrived(attempt) });
}

/** @type {(endpoint: Partial<Webhook>, afterHint: string) => HTMLElement[]} */
const fieldsOf = ({ url, types }, afterHint) => [
  input("url", { type: "url", value: url }),
  input("types", { value: types?.join(", "), optional: true, hint: t("endpoint.types_hint") }),
  input("after", { type: "number", min: "0", optional: true, hint: afterHint }),
];

/** @param {import("../lib/forms.js").Entries} entries */
const bodyOf = ({ url, types, after }) => ({ url: url.trim(), types: types.match(/[^\s,]+/g) ?? [], after: after ? Number(after) : undefined });

/** The usual words for a refused URL speak of an identity provider. */
const reword = on(["VALIDATION_ERROR"], (problem) => {
  for (const error of problem.errors) if (error.field === "url") error.code = me.operator ? "invalid" : "endpoint_url";
  throw problem;
});

/** @param {Promise<{ secret: string }>} answer */
const showSecret = (answer) => reveal("webhook_secret", answer.then(({ secret }) => secret));

const create = () => showSecret(ask("new_endpoint", { fields: fieldsOf({}, t("new_endpoint.after_hint")) }, (entries) => call("POST", path, bodyOf(entries)).catch(reword)));

/** @param {Webhook} endpoint */
async function edit(endpoint) {
  await ask("edit_endpoint", { fields: fieldsOf(endpoint, t("edit_endpoint.after_hint", { Position: String(endpoint.position) })) }, (entries) => {
    const changes = edited({ url: endpoint.url, types: endpoint.types ?? [] }, bodyOf(entries));
    return Object.keys(changes).length > 0 && call("PATCH", `${path}/${endpoint.id}`, changes).catch(reword);
  });
  notify(t("edit_endpoint.done"));
}

/** @param {Webhook} endpoint */
const rotate = ({ id, url }) => showSecret(confirm("rotate_endpoint", { values: { URL: url } }, () => call("POST", `${path}/${id}/rotate`)));

/** @param {Webhook} endpoint */
async function remove({ id, url }) {
  await confirm("delete_endpoint", { values: { URL: url } }, () => call("DELETE", `${path}/${id}`));
  notify(t("delete_endpoint.done"));
}
