// Calls the public API. Tokens stay in HttpOnly cookies, where no script sees them.
import { hasText, t } from "./text.js";

/**
 * @typedef {{ field: string, code: string, limit?: number, message?: string }} FieldError
 * @typedef {Record<string, string | number | null | undefined>} Query
 */

/** How long the server may be silent. It gives up on a request after eight seconds itself. */
const patience = 12_000;

/** A failure with a message for the visitor. */
export class Problem extends Error {
  /** @type {Node[]} Links that lead on from it. */
  ways = [];

  /** @type {{ org_id?: string, org_name?: string, setup_token?: string, sso_url?: string }} What a refusal by an organisation's policy adds. */
  details = {};

  /**
   * @param {string} code The API's, or one of the pages' own.
   * @param {{ status?: number, errors?: FieldError[], message?: string, values?: import("./text.js").Values }} more
   */
  constructor(code, { status = 0, errors = [], message, values } = {}) {
    super(message ?? (hasText(`error.${code}`) ? t(`error.${code}`, values) : t("error.unknown", { Code: code, ...values })));
    this.code = code;
    this.status = status;
    this.errors = errors;
  }
}

/** The visitor backed out. There is nothing to report. */
export class Cancelled extends Error {}

/** @param {unknown} error */
export const problemOf = (error) => (error instanceof Problem ? error : new Problem("BROKEN_PAGE"));

/**
 * Makes a handler for `catch` that takes these codes, and throws all else on.
 * @template T
 * @param {string[]} codes
 * @param {(problem: Problem) => T} handle
 * @returns {(error: unknown) => T}
 */
export const on = (codes, handle) => (error) => {
  if (error instanceof Problem && codes.includes(error.code)) return handle(error);
  throw error;
};

/**
 * Returns the answer's body, or throws a Problem. After NO_ANSWER nobody knows whether the change was made.
 * @param {string} method
 * @param {string} path
 * @param {{ body?: object, bearer?: string }} options
 */
export async function fetchBody(method, path, { body, bearer } = {}) {
  const silence = new AbortController();
  const giveUpLater = () => setTimeout(() => silence.abort(), patience);
  let timer = giveUpLater();
  try {
    const response = await fetch(`api/v1/auth/${path}`, {
      method,
      headers: { "Token-Delivery": "cookie", ...(body && { "Content-Type": "application/json" }), ...(bearer && { Authorization: `Bearer ${bearer}` }) },
      body: body && JSON.stringify(body),
      // Under no-referrer some browsers send "Origin: null", which the API refuses. This reveals no path.
      referrerPolicy: "strict-origin",
      signal: silence.signal,
    });
    const chunks = [];
    // A download may take long, as long as it keeps arriving.
    for (let reader = response.body?.getReader(), chunk; (chunk = (await reader?.read())?.value); chunks.push(chunk)) {
      clearTimeout(timer);
      timer = giveUpLater();
    }
    const content = new Blob(chunks, { type: response.headers.get("Content-Type") ?? "" });
    if (response.ok && !content.type.includes("html")) return content;
    // Anything else comes from a proxy, or from a server that may have made the change before it failed.
    if (response.status < 500 && !response.ok) throw await refusalOf(response, content);
  } catch (error) {
    if (error instanceof Problem) throw error;
  } finally {
    clearTimeout(timer);
  }
  throw new Problem(method === "GET" ? "UNREACHABLE" : "NO_ANSWER");
}

/**
 * @param {Response} response
 * @param {Blob} content
 */
async function refusalOf({ status, headers }, content) {
  const { code = String(status), errors, ...details } = await content.text().then(JSON.parse).catch(() => ({}));
  const minutes = Math.ceil((Number(headers.get("Retry-After")) || 60) / 60);
  // The API's own words are English, so only the console's messages use them.
  const Detail = errors?.map((/** @type {FieldError} */ { field, message }) => `${field} ${message}.`).join(" ") || details.detail;
  return Object.assign(new Problem(status === 429 ? "RATE_LIMITED" : code, { status, errors, values: { Count: minutes, Detail } }), { details });
}

/** @type {(method: string, path: string, body?: object, bearer?: string) => Promise<any>} */
export const request = async (method, path, body, bearer) => JSON.parse(await (await fetchBody(method, path, { body, bearer })).text());

/**
 * As `request`, for a POST that changes nothing that the visitor need wonder about.
 * @type {(path: string, body?: object) => Promise<any>}
 */
export const inquire = (path, body) => request("POST", path, body).catch(on(["NO_ANSWER"], () => Promise.reject(new Problem("UNREACHABLE"))));

/**
 * Makes a path for these calls of a route that lies at the root, beside the pages.
 * @param {string} path
 */
export const atRoot = (path) => `../../../${path}`;

/**
 * Adds the parameters that have a value.
 * @param {string} path
 * @param {Query} parameters
 */
export function withQuery(path, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).flatMap(([name, value]) => (value ? [[name, String(value)]] : []))).toString();
  return query ? `${path}?${query}` : path;
}
