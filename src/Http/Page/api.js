const TOKEN_KEY = "influence-token";

/** The server's answer to a request that it refused. */
export class Problem extends Error {
  /**
   * @param {string} detail
   * @param {number} status
   * @param {boolean} takesToken Whether a token would let the request in.
   */
  constructor(detail, status, takesToken = false) {
    super(detail);
    this.status = status;
    this.takesToken = takesToken;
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
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function call(method, route, body, signal) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(`/v1${route}`, {
    method,
    signal,
    headers: token === null ? {} : { Authorization: `Bearer ${token}` },
    body: body instanceof Blob ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Problem("The server cannot be reached. Check that it is still running.", 0);
  });
  const answer = await response.json().catch(() => null);
  if (response.ok) return answer;
  const detail = answer?.detail ?? `The server answered ${response.status}.`;
  throw new Problem(detail, response.status, response.headers.has("WWW-Authenticate"));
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
