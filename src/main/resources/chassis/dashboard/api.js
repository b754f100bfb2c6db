// Calls the node that served the page.

const TOKEN = 'chassis-token';
const ORDER_TIMEOUT_MILLIS = 20_000;

export const UNAUTHORIZED = 401;
export const NOT_FOUND = 404;

/** A request that failed. The status is 0 if the node gave no answer. */
export class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

export const hasToken = () => sessionStorage.getItem(TOKEN) !== null;
export const setToken = token => sessionStorage.setItem(TOKEN, token);

export function get(route, timeoutMillis = ORDER_TIMEOUT_MILLIS) {
  return call(route, { headers: {} }, timeoutMillis);
}

export function post(route, body) {
  const headers = { 'Content-Type': 'application/json' };
  return call(route, { method: 'POST', headers, body: JSON.stringify(body) }, ORDER_TIMEOUT_MILLIS);
}

async function call(route, request, timeoutMillis) {
  if (hasToken()) {
    request.headers.Authorization = `Bearer ${encodeURI(sessionStorage.getItem(TOKEN))}`;
  }
  let response;
  let body;
  try {
    response = await fetch(`api/v1/${route}`, { ...request, signal: AbortSignal.timeout(timeoutMillis) });
    body = await response.json();
  } catch (cause) {
    throw new ApiError(0, cause.name === 'TimeoutError' ? 'no answer in time' : 'the node does not answer');
  }
  if (!response.ok) {
    throw new ApiError(response.status, body.error);
  }
  return body;
}
