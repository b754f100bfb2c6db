// What the page knows about the chassis. feeds.js fills it, and the panels draw it.

import { established } from './format.js';
import { GAP_MILLIS, Rate, Series } from './series.js';

const KEPT_EVENTS = 5000;

/** The latest answer to one question. It outlives a failure, so that the page can show it as stale. */
class Answer {
  value = null;
  error = null;
  timeMillis = 0;

  /** The value, unless it may no longer be true. */
  get fresh() {
    return this.error === null && now() - this.timeMillis <= GAP_MILLIS ? this.value : null;
  }

  set(value) {
    Object.assign(this, { value, error: null, timeMillis: now() });
  }
}

export const answers = {
  layout: new Answer(),
  lab: new Answer(),
  redundancy: new Answer(),
  sessions: new Answer(),
  bindings: new Answer(),
  routes: new Answer(),
  entries: new Answer(),
  drops: new Answer(),
};

export const history = {
  prefixes: new Series(),
  entries: new Series(),
  updatesReceived: new Rate(),
  updatesSent: new Rate(),
  probesLost: new Rate(),
  portDrops: new Rate(),
  /** A Series for each peer. */
  buffers: new Map(),
  /** Established sessions that this page has seen end. */
  resets: 0,
  /** Oldest first. */
  events: [],
};

/** What the user has chosen. */
export const selection = { node: null, peer: null };

let clockOffsetMillis = 0;

/** The time by the node's clock, which is that of the events. */
export const now = () => Date.now() + clockOffsetMillis;

export const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
export const eventKey = event => `${event.node} ${event.timeMillis} ${event.number}`;

export function acceptLayout(layout) {
  // Smaller differences are the request's own delay.
  if (Math.abs(layout.timeMillis - now()) > 2000) {
    clockOffsetMillis = layout.timeMillis - Date.now();
  }
  answers.layout.set(layout);
}

export function acceptLab({ figures }) {
  answers.lab.set(figures);
  if (figures) {
    history.probesLost.count(now(), new Map([['lost', figures.probesLost]]));
  }
}

export function acceptRedundancy(redundancy) {
  if (redundancy.epoch !== answers.redundancy.value?.epoch) {
    // Each engine has counters of its own.
    history.updatesReceived.restart();
    history.updatesSent.restart();
  }
  answers.redundancy.set(redundancy);
}

export function acceptSessions(byName) {
  const sessions = new Map(Object.entries(byName).map(([name, session]) => [name, { ...session, name }]));
  const buffers = new Map();
  for (const [name, session] of sessions) {
    const before = answers.sessions.value?.get(name);
    if (before && established(before) && (!established(session) || session.upMillis < before.upMillis)) {
      history.resets++;
    }
    buffers.set(name, history.buffers.get(name) ?? new Series());
    buffers.get(name).add(now(), session.bufferedBytes);
  }
  history.buffers = buffers;
  const counters = field => new Map([...sessions].map(([name, session]) => [name, session[field]]));
  history.updatesReceived.count(now(), counters('updatesReceived'));
  history.updatesSent.count(now(), counters('updatesSent'));
  answers.sessions.set(sessions);
}

export function acceptRoutes(listing) {
  answers.routes.set(listing.prefixes);
  history.prefixes.add(now(), listing.prefixes);
}

/** Takes a Map from each card that answered to the size of its table. */
export function acceptEntries(entries) {
  answers.entries.set(entries);
  if (entries.size > 0) {
    history.entries.add(now(), Math.min(...entries.values()));
  }
}

export function acceptPorts(cards) {
  const drops = new Map(Object.entries(cards).map(([card, ports]) =>
    [card, sum(Object.values(ports).flatMap(port => Object.values(port.dropped)), Number)]));
  answers.drops.set(drops);
  if (drops.size > 0) {
    history.portDrops.count(now(), drops);
  }
}

/** Merges them with those that it has, which keeps the events of a node that has died. */
export function acceptEvents(events) {
  const all = new Map([...history.events, ...events].map(event => [eventKey(event), event]));
  history.events = [...all.values()]
    .sort((one, other) => one.timeMillis - other.timeMillis || one.number - other.number)
    .slice(-KEPT_EVENTS);
}
