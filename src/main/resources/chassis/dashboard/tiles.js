// The headline figures.

import { byId, html, update } from './dom.js';
import { count, established, plural, UNKNOWN } from './format.js';
import { answers, history, sum } from './model.js';

export function render() {
  update(byId('tiles'), activeTile(), sessionTiles(), routesTile(), resetsTile(), lostTile());
}

function tile(id, title, figure, note, tone = '') {
  return html('div', { id },
    html('dt', {}, title),
    html('dd', { class: `figure ${tone}` }, figure),
    html('dd', {}, html('small', {}, note)));
}

function activeTile() {
  const redundancy = answers.redundancy.fresh;
  const figure = redundancy ? (redundancy.active ?? 'none') : UNKNOWN;
  const note = redundancy ? `epoch ${redundancy.epoch}` : 'no answer';
  return tile('active-engine', 'Active engine', figure, note, redundancy?.active === null ? 'bad' : '');
}

function sessionTiles() {
  const sessions = answers.sessions.fresh && [...answers.sessions.fresh.values()];
  const up = sessions?.filter(established);
  const having = protection => up?.filter(session => session.protection === protection).length;
  const supported = having('life-support');
  const mirroredNote = supported > 0 ? `and ${count(supported)} on life support` : `of ${count(up?.length)} established`;
  return [
    tile('established', 'Sessions established', count(up?.length),
      sessions ? `of ${count(sessions.length)} configured` : 'no answer'),
    tile('mirrored', 'Sessions mirrored', count(having('mirrored')),
      sessions ? mirroredNote : 'no answer', having('mirrored') < up?.length ? 'warn' : ''),
  ];
}

function routesTile() {
  const sessions = answers.sessions.fresh && [...answers.sessions.fresh.values()];
  const stale = sessions ? sum(sessions, session => session.stale) : 0;
  const paths = sessions ? `from ${plural(sum(sessions, session => session.received), 'path')}` : 'no answer';
  return tile('prefixes', 'BGP prefixes', count(answers.routes.fresh), stale ? `${paths}, ${count(stale)} stale` : paths);
}

function resetsTile() {
  const lab = answers.lab.fresh;
  const resets = lab ? lab.sessionResets : history.resets;
  const note = lab ? 'counted by the peers' : 'seen since this page opened';
  return tile('resets', 'Session resets', count(resets), note, resets > 0 ? 'bad' : 'good');
}

function lostTile() {
  const lab = answers.lab.fresh;
  if (lab) {
    const tone = lab.probesLost > 0 ? 'bad' : 'good';
    return tile('lost', 'Probes lost', count(lab.probesLost), `of ${count(lab.probesSent)} sent`, tone);
  }
  const drops = [...(answers.drops.fresh?.values() ?? [])];
  return drops.length > 0
    ? tile('lost', 'Packets dropped', count(sum(drops, Number)), 'at ports, since the cards started')
    : tile('lost', 'Packets dropped', UNKNOWN, 'nothing measures them');
}
