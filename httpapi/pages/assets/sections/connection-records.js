// What a connection has seen: its last sign-ins, and the people who are linked to it.
import { confirm } from "../lib/dialogs.js";
import { el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { list } from "../lib/lists.js";
import { call } from "../lib/member.js";
import { changeButton } from "../lib/roles.js";
import { badge, row } from "../lib/rows.js";
import { language } from "../lib/site.js";
import { t } from "../lib/text.js";
import { query } from "../lib/url.js";
import { disclosure } from "../lib/views.js";

/** @import { Attempt, Connection } from "../lib/objects.js" */

/** @param {Connection} connection */
export const attempts = ({ id }) => disclosure("attempts.title", query().tested === id, () => [
  list("attempts", { path: `org/connections/${id}/attempts`, key: "attempts", size: 5, filters: () => ({ locale: language }) }, (/** @type {Attempt} */ attempt, { previous }) => row({
    title: attempt.email ?? t("person.unknown"),
    badges: [attempt.success ? badge(t("attempts.passed"), "good") : badge(t("attempts.failed"), "bad"), attempt.test && badge(t("attempts.test"))],
    details: [moment(attempt.time), attempt.detail],
    below: [el("div", {}, attempt.message), attempt.received && disclosure("attempts.received", attempt.test && !previous, () => [received(attempt.received ?? {})])],
  })),
]);

/** @param {Record<string, string[]>} claims */
const received = (claims) => el("dl", { class: "values" }, ...Object.entries(claims).flatMap(([name, values]) => [el("dt", {}, name), el("dd", {}, el("code", {}, values.join("\n")))]));

/** @param {Connection} connection */
export const identities = ({ id }) => disclosure("identities.title", false, () => [
  list("identities", { path: `org/connections/${id}/identities`, key: "identities", size: 10, searchable: true }, (/** @type {Record<string, string>} */ { user_id, email, name }) => row({
    title: name,
    details: [email],
    actions: [changeButton("unlink.submit", () => confirm("unlink", { values: { Email: email } }, () => call("DELETE", `org/connections/${id}/identities/${user_id}`)), { about: email })],
  })),
]);
