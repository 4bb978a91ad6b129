const TOKEN_KEY = "influence-token";

/** The server's answer to a request that it refused. */
export class Problem extends Error {
  /**
   * @param {string} detail
   * @param {number} status
   */
  constructor(detail, status) {
    super(detail);
    this.status = status;
  }
}

/** @param {string} token */
export function rememberToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN_KEY) !== null;
}

/**
 * Calls a route under /v1 and returns its JSON.
 * @template T
 * @param {string} method
 * @param {string} route
 * @param {Blob | object} [body]
 * @returns {Promise<T>}
 */
export async function call(method, route, body) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`/v1${route}`, {
    method,
    headers: token === null ? {} : { Authorization: `Bearer ${token}` },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Problem("The server cannot be reached. Check that it is still running.", 0);
  });
  const answer = await response.json().catch(() => null);
  if (!response.ok) throw new Problem(answer?.detail ?? `The server answered ${response.status}.`, response.status);
  return answer;
}

/** @param {string} id */
export function jobRoute(id) {
  return `/jobs/${encodeURIComponent(id)}`;
}

/**
 * @param {string} id
 * @param {string} file
 */
export function fileAddress(id, file) {
  return `/v1${jobRoute(id)}/files/${encodeURIComponent(file)}`;
}
