// Polls the node. A browser opens six connections to it, and a question for a dead node holds one until it times out.
// So there are five feeds, each with one request at a time, and a connection is always left for the user's orders.

import { get } from './api.js';
import * as model from './model.js';

const { answers, history } = model;

const TIMEOUT_MILLIS = 3000;

/** Events are asked for with this much overlap, and now and then all of them, for hosts whose clocks differ. */
const EVENT_OVERLAP_MILLIS = 5000;
const POLLS_BETWEEN_ALL_EVENTS = 20;

export function startFeeds(changed) {
  const repeat = async (intervalMillis, poll) => {
    const startMillis = performance.now();
    try {
      await poll();
      changed();
    } finally {
      setTimeout(() => repeat(intervalMillis, poll), Math.max(100, startMillis + intervalMillis - performance.now()));
    }
  };
  repeat(1000, pollOwnNode);
  repeat(500, () => ask(answers.redundancy, 'redundancy', model.acceptRedundancy));
  repeat(1000, pollBgp);
  repeat(1000, pollCards);
  repeat(1000, pollEvents);
}

/** Resolves to whether the node answered. */
async function ask(answer, route, accept) {
  const value = await get(route, TIMEOUT_MILLIS).catch(error => {
    answer.error = error;
    return null;
  });
  if (value !== null) {
    accept(value);
  }
  return value !== null;
}

const attempt = route => get(route, TIMEOUT_MILLIS).catch(() => null);

async function pollOwnNode() {
  if (await ask(answers.layout, 'chassis', model.acceptLayout)) {
    await ask(answers.lab, 'lab', model.acceptLab);
  }
}

async function pollBgp() {
  if (await ask(answers.sessions, 'sessions', model.acceptSessions)) {
    await ask(answers.routes, 'routes?limit=0', model.acceptRoutes);
  }
}

async function pollCards() {
  if (!(await ask(answers.bindings, 'bindings', bindings => answers.bindings.set(bindings)))) {
    return;
  }
  const entries = new Map();
  for (const [name, card] of Object.entries(answers.redundancy.value?.cards ?? {})) {
    const table = card.up ? await attempt(`forwarding?limit=0&card=${encodeURIComponent(name)}`) : null;
    if (table) {
      entries.set(name, table.entries);
    }
  }
  model.acceptEntries(entries);
  await ask(answers.drops, 'ports', model.acceptPorts);
}

let eventPolls = 0;
let lastMembers = '';

async function pollEvents() {
  // A node that was cut off comes back with events older than the newest.
  const members = String(answers.redundancy.value?.members);
  const all = eventPolls++ % POLLS_BETWEEN_ALL_EVENTS === 0 || members !== lastMembers;
  lastMembers = members;
  const newestMillis = Math.min(model.now(), history.events.at(-1)?.timeMillis ?? 0);
  const sinceMillis = all ? 0 : Math.max(0, newestMillis - EVENT_OVERLAP_MILLIS);
  model.acceptEvents((await attempt(`events?since=${sinceMillis}`)) ?? []);
}
