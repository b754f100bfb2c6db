// Sends what the user orders, and says what came of it.

import { post } from './api.js';
import { byId, html, update } from './dom.js';

const SHOWN_MILLIS = 8000;

let hideTimer;

/** The function done words the node's answer. */
export async function order(what, route, body, done) {
  say('muted', `${what}…`);
  try {
    say('good', done(await post(route, body)));
  } catch (error) {
    // With no answer, the order may or may not have been carried out.
    say('bad', `${what} ${error.status === 0 ? 'was not confirmed' : 'failed'}: ${error.message}`);
  }
  hideTimer = setTimeout(() => update(byId('outcome')), SHOWN_MILLIS);
}

export function switchOver(body) {
  return order('Switchover', 'switchover', body, answer => `${answer.active} is now active.`);
}

function say(tone, text) {
  clearTimeout(hideTimer);
  update(byId('outcome'), html('span', { class: tone }, text));
}
