// The table of sessions, a page at a time, and the selected one's buffer.

import { byId, html, onClick, pill, update } from './dom.js';
import { bytes, count, duration, established, sessionTone, time, UNKNOWN, words } from './format.js';
import { answers, history, selection } from './model.js';
import { order } from './orders.js';
import { plot, sparkline } from './plot.js';

const PAGE_ROWS = 10;

const names = new Intl.Collator('en', { numeric: true });
const byName = (one, other) => names.compare(one.name, other.name);

const VIEWS = {
  name: sessions => sessions,
  buffer: sessions => sessions.sort((one, other) => other.bufferedBytes - one.bufferedBytes),
  routes: sessions => sessions.sort((one, other) => other.received - one.received),
  unprotected: sessions => sessions.filter(session => established(session) && session.protection !== 'mirrored'),
  down: sessions => sessions.filter(session => !established(session)),
};

let page = 0;

export function start(changed) {
  const turnTo = wanted => {
    page = wanted;
    changed();
  };
  byId('session-filter').addEventListener('input', () => turnTo(0));
  byId('session-view').addEventListener('change', () => turnTo(0));
  byId('previous-sessions').addEventListener('click', () => turnTo(page - 1));
  byId('next-sessions').addEventListener('click', () => turnTo(page + 1));
  onClick(byId('session-rows'), 'peer', name => {
    selection.peer = name;
    changed();
  });
  byId('reset-session').addEventListener('click', () =>
    order(`Reset of ${selection.peer}`, 'sessions/clear', { peer: selection.peer }, answer => `Reset ${answer.peer}.`));
}

export function render() {
  const { value, fresh, error, timeMillis } = answers.sessions;
  const all = [...(value?.values() ?? [])].sort(byName);
  if (!value?.has(selection.peer)) {
    // The session with the most routes is the likeliest to fill its buffer.
    selection.peer = VIEWS.routes([...all])[0]?.name ?? null;
  }
  const reason = error?.message ?? 'waiting for an answer';
  update(byId('sessions-note'), !fresh && (value ? `As of ${time(timeMillis)}: ${reason}.` : `Not known: ${reason}.`));
  byId('session-rows').classList.toggle('stale', !fresh);
  byId('session-facts').classList.toggle('stale', !fresh);
  renderTable(all);
  renderSelected(value?.get(selection.peer));
}

function renderTable(all) {
  const wanted = byId('session-filter').value.trim().toLowerCase();
  const matches = session => `${session.name} ${session.address} as${session.asn} ${session.card}`.toLowerCase().includes(wanted);
  const shown = VIEWS[byId('session-view').value](all.filter(matches));
  const lastPage = Math.max(0, Math.ceil(shown.length / PAGE_ROWS) - 1);
  page = Math.max(0, Math.min(page, lastPage));
  const first = page * PAGE_ROWS;
  const rows = shown.slice(first, first + PAGE_ROWS);
  update(byId('session-rows'), rows.map(row));
  const none = all.length > 0 ? 'No session matches.' : answers.sessions.value && 'No peer is configured.';
  update(byId('session-range'),
    rows.length > 0 ? `${count(first + 1)}–${count(first + rows.length)} of ${count(shown.length)}` : none);
  for (const [id, end] of [['previous-sessions', 0], ['next-sessions', lastPage]]) {
    byId(id).hidden = lastPage === 0;
    byId(id).setAttribute('aria-disabled', page === end);
  }
}

function row(session) {
  const selected = session.name === selection.peer;
  const button = { type: 'button', class: 'link', title: session.name, 'aria-pressed': String(selected) };
  return html('tr', { 'data-key': session.name, 'data-peer': session.name, class: selected && 'selected' },
    html('td', {}, html('button', button, session.name)),
    html('td', {}, session.address),
    html('td', {}, session.card),
    html('td', { class: established(session) ? null : 'bad' }, words(session.state)),
    html('td', {}, established(session) ? pill(sessionTone(session), words(session.protection)) : UNKNOWN),
    html('td', { class: 'number' }, count(session.received)),
    html('td', { class: 'number' }, count(session.advertised)),
    html('td', { width: 136 }, sparkline({ width: 120, height: 24, line: bufferLine(session), ...bufferScale(session) })),
    html('td', { class: 'number', width: 72 }, bytes(session.bufferedBytes)));
}

function renderSelected(session) {
  const holder = byId('buffer-plot');
  byId('reset-session').hidden = !session;
  update(byId('session-title'), session ? `Socket buffer of ${session.name}` : 'Socket buffer');
  update(holder, session &&
    plot({ width: holder.clientWidth, height: 150, lines: [bufferLine(session)], format: bytes, ...bufferScale(session) }));
  update(byId('session-facts'), session && facts(session).map(([name, text]) => [html('dt', {}, name), html('dd', {}, text)]));
}

function facts(session) {
  return [
    ['Peer', `AS ${session.asn} at ${session.address}`],
    ['State', established(session) ? `${words(session.protection)}, up for ${duration(session.upMillis)}` : words(session.state)],
    ['Routes', `${count(session.accepted)} of ${count(session.received)} accepted, ${count(session.stale)} stale`],
    ['Last error', session.lastError ?? 'none'],
  ];
}

function bufferLine(session) {
  return { series: history.buffers.get(session.name), tone: session.protection === 'life-support' ? 'warn' : 'accent' };
}

function bufferScale(session) {
  const buffer = answers.layout.value.socketBuffer;
  return {
    title: `The buffer of ${session.name} holds ${bytes(session.bufferedBytes)} of ${bytes(buffer.bytes)}`,
    top: buffer.bytes,
    marks: [
      { value: buffer.highWatermarkBytes, tone: 'warn', label: 'high watermark' },
      { value: buffer.lowWatermarkBytes, tone: 'muted', label: 'low watermark' },
    ],
  };
}
