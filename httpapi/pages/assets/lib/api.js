// Calls the public API. Tokens stay in HttpOnly cookies, where no script sees them.

/** A failure with a message for the visitor. */
export class Problem extends Error {
  name = "Problem";

  constructor({ detail, status = 0, code = "", errors = [] }) {
    super(detail);
    Object.assign(this, { status, code, errors });
  }
}

/** Returns the response, or throws a Problem. */
export async function send(method, path, body) {
  const response = await fetch(`api/v1/auth/${path}`, {
    method,
    headers: { "Token-Delivery": "cookie", ...(body && { "Content-Type": "application/json" }) },
    body: body && JSON.stringify(body),
    // Under no-referrer some browsers send "Origin: null", which the API refuses. This reveals no path.
    referrerPolicy: "strict-origin",
  }).catch(() => {
    throw new Problem({ detail: "The server cannot be reached. Check your connection and try again." });
  });
  if (response.ok) return response;

  const problem = await response.json().catch(() => ({}));
  if (response.status === 429) {
    problem.detail = `Too many attempts. Try again in ${wait(Number(response.headers.get("Retry-After")) || 60)}.`;
  }
  throw new Problem({ detail: "The server is unavailable. Try again shortly.", ...problem, status: response.status });
}

export const request = async (method, path, body) => (await send(method, path, body)).json();

const wait = (seconds) => (seconds <= 60 ? "a minute" : `${Math.ceil(seconds / 60)} minutes`);

/** Adds the parameters that have a value. */
export function withQuery(path, parameters) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return query ? `${path}?${query}` : path;
}
