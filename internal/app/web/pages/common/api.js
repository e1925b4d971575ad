// Requests to our server. Paths are relative, so they carry the page's token.

/** The score has changed since the request was made. */
export class StaleError extends Error {}

export const STOPPED = 'vid2score has stopped. Start it again to go on.';

/** Milliseconds between the calls that tell the server that a page is open. */
const PRESENCE = 60_000;
setInterval(() => fetch('api/job').catch(() => {}), PRESENCE);

/**
 * Fetches a path, posting the body if there is one. A failure is thrown in words for the user.
 * @param {string} path
 * @param {unknown} [body]
 */
export async function request(path, body) {
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(path, body === undefined ? {} : post).catch(() => {
    throw new Error(STOPPED);
  });
  if (response.ok) return response;
  const reason = (await response.text()).trim();
  throw response.status === 409 ? new StaleError(reason) : new Error(reason);
}

/**
 * @template T
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<T>}
 */
export async function ask(path, body) {
  return (await request(path, body)).json();
}
