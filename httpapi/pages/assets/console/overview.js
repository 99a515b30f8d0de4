// How the installation is doing.
import { el } from "../lib/dom.js";
import { moment } from "../lib/format.js";
import { live } from "../lib/live.js";
import { read } from "../lib/member.js";
import { badge } from "../lib/rows.js";
import { locale, t } from "../lib/text.js";
import { heading, hint } from "../lib/views.js";
import { pageOf } from "./parts.js";

/**
 * @typedef {{ date: string, sign_ups: number, sign_ins: number, failures: number }} Day
 * @typedef {object} Overview
 * @property {Day[]} days
 * @property {number} position
 * @property {{ lag: number, oldest_waiting: string | null, stopped: string | null }} relay
 * @property {{ pending: number, failed: number, oldest_pending: string | null }} mail
 * @property {{ endpoints: number, failing: number, paused: number, max_lag: number, oldest_waiting: string | null }} webhooks
 * @property {{ signed_size: number, signed_at: string | null, stopped: boolean }} ledger
 * @typedef {"fine" | "behind" | "failing" | "stopped"} State
 */

const series = /** @type {const} */ (["sign_ups", "sign_ins", "failures"]);
const tones = /** @type {const} */ ({ fine: "good", behind: "warn", failing: "bad", stopped: "bad" });
/** Work that has waited longer counts as behind. */
const usualWait = 60_000;

/** @param {string} day */
const dayName = (day) => new Date(day).toLocaleDateString(locale, { day: "numeric", month: "short", timeZone: "UTC" });

export default function () {
  // It outlasts a redraw, and so stays open.
  const figures = el("details", { class: "card wide" });
  return [heading("overview"), live(() => read("/overview"), (/** @type {Overview} */ overview) => {
    figures.replaceChildren(el("summary", {}, t("overview.table")), table(overview.days));
    return [
      el("p", { class: "muted intro" }, t("overview.text", { Count: overview.days.length })),
      el("div", { class: "tiles charts" }, ...series.map((name) => chart(name, overview.days))),
      el("div", { class: "tiles", id: "workers" }, ...workers(overview)),
      figures,
    ];
  })];
}

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => SVGElement} */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(name: typeof series[number], days: Day[]) => HTMLElement} */
function chart(name, days) {
  const [step, height] = [10, 90];
  const peak = days.reduce((best, day) => (day[name] >= best[name] ? day : best));
  const total = days.reduce((sum, day) => sum + day[name], 0);
  const summary = total ? t("chart.peak", { Count: peak[name], Date: dayName(peak.date) }) : t("chart.none");
  const bars = days.map((day, index) => {
    const size = day[name] ? Math.max(3, (height * day[name]) / peak[name]) : 1;
    return svg("rect", { x: index * step + 1, y: height - size, width: step - 2, height: size, class: day[name] ? name : "zero" },
      svg("title", {}, `${dayName(day.date)}: ${day[name].toLocaleString(locale)}`));
  });
  const label = t("chart.label", { Name: t(`chart.${name}`), Total: total, Summary: summary });
  return el("section", { class: "card chart" },
    el("h2", {}, t(`chart.${name}`)),
    el("p", { class: "figure" }, total.toLocaleString(locale)),
    hint(summary),
    svg("svg", { viewBox: `0 0 ${days.length * step} ${height}`, preserveAspectRatio: "none", role: "img", "aria-label": label }, ...bars),
    el("p", { class: "hint axis", "aria-hidden": "true" }, ...[days[0], days[days.length - 1]].map(({ date }) => el("span", {}, dayName(date)))),
  );
}

/** @param {Day[]} days */
const table = (days) => el("table", {},
  el("thead", {}, el("tr", {}, ...["day", ...series].map((name) => el("th", { scope: "col" }, t(`chart.${name}`))))),
  el("tbody", {}, ...days.toReversed().map((day) =>
    el("tr", {}, el("th", { scope: "row" }, dayName(day.date)), ...series.map((name) => el("td", {}, day[name].toLocaleString(locale)))))),
);

/** @type {(name: string, state: State, lines: (string | false | null)[], href?: string) => HTMLElement} */
const tile = (name, state, lines, href) => el("section", { class: "card worker" },
  el("div", {}, el("h2", {}, href ? el("a", { href }, t(`worker.${name}`)) : t(`worker.${name}`)), badge(t(`worker.${state}`), tones[state])),
  el("ul", { class: "hint" }, ...lines.map((line) => line && el("li", {}, line))),
);

/** @type {(oldest: string | null) => State} */
const pace = (oldest) => (oldest && Date.now() - Date.parse(oldest) > usualWait ? "behind" : "fine");

/** @param {string | null} oldest */
const since = (oldest) => oldest && t("endpoint.waiting", { Time: moment(oldest) });

/** @param {Overview} overview */
const workers = ({ position, relay, mail, webhooks, ledger }) => [
  tile("relay", relay.stopped ? "stopped" : pace(relay.oldest_waiting), [t("worker.lag", { Count: relay.lag }), t("worker.head", { Position: position }), since(relay.oldest_waiting), relay.stopped]),
  tile("mail", mail.failed ? "failing" : pace(mail.oldest_pending), [t("worker.pending", { Count: mail.pending }), t("worker.failed", { Count: mail.failed }), since(mail.oldest_pending)], pageOf("mail")),
  tile("webhooks", webhooks.failing ? "failing" : pace(webhooks.oldest_waiting), [
    t("worker.max_lag", { Count: webhooks.max_lag }),
    t("worker.endpoints", { Count: webhooks.endpoints, Failing: webhooks.failing, Paused: webhooks.paused }),
    since(webhooks.oldest_waiting),
  ], pageOf("webhooks")),
  tile("ledger", ledger.stopped ? "stopped" : "fine", [
    ledger.signed_at ? t("worker.signed", { Count: ledger.signed_size, Time: moment(ledger.signed_at) }) : t("worker.unsigned"),
    ledger.stopped && t("worker.rewritten"),
  ]),
];
