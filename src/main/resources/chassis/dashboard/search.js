// The route search: BGP's paths for a prefix or an address, and what each card does with it.

import { get, NOT_FOUND } from './api.js';
import { byId, html, pill, update } from './dom.js';
import { count, plural } from './format.js';
import { answers } from './model.js';

const BAD_REQUEST = 400;
const LISTED_PREFIXES = 15;
const COLUMNS = ['Prefix', 'Peer', '', 'Next hop', 'AS path', 'Local pref', 'MED', 'Communities', 'Decided by'];

let latestSearch = 0;

export function start() {
  byId('route-search').addEventListener('submit', async event => {
    event.preventDefault();
    const search = ++latestSearch;
    update(byId('route-summary'), 'Searching…');
    const { summary, routes } = await find(byId('route-query').value.trim());
    if (search === latestSearch) {
      update(byId('route-summary'), summary);
      update(byId('route-results'), routes.length > 0 && table(routes));
    }
  });
}

async function find(query) {
  const parameter = query ? `${query.includes('/') ? 'prefix' : 'address'}=${encodeURIComponent(query)}` : `limit=${LISTED_PREFIXES}`;
  let routes = [];
  let summary;
  try {
    const listing = await get(`routes?${parameter}`);
    routes = listing.routes;
    summary = query
      ? `BGP has ${plural(routes.length, 'path')} for ${query}.`
      : `The lowest ${count(routes.length)} of ${plural(listing.prefixes, 'prefix', 'prefixes')}.`;
  } catch (error) {
    if (error.status === BAD_REQUEST) {
      return { summary: html('span', { class: 'bad' }, error.message), routes };
    }
    summary = `BGP's paths are not known: ${error.message}.`;
  }
  // The cards forward, and answer, with no engine alive.
  const cards = Object.entries(answers.redundancy.value?.cards ?? {}).filter(([, card]) => query && card.up);
  for (const [name] of cards) {
    summary += ` ${await forwarding(name, query.split('/')[0])}`;
  }
  return { summary, routes };
}

async function forwarding(card, address) {
  try {
    const entry = await get(`forwarding/lookup?${new URLSearchParams({ card, address })}`);
    return `${card} forwards ${address} by ${entry.prefix} to ${entry.nextHop}.`;
  } catch (error) {
    return error.status === NOT_FOUND ? `${card} has no route to ${address}.` : `${card}: ${error.message}.`;
  }
}

function table(routes) {
  const row = route => html('tr', {},
    html('td', {}, route.prefix),
    html('td', {}, route.peer),
    html('td', {}, route.best && pill('good', 'best'), ' ', route.stale && pill('warn', 'stale')),
    html('td', {}, route.nextHop),
    html('td', { class: 'wrap' }, route.asPath),
    html('td', {}, route.localPref),
    html('td', {}, route.med),
    html('td', { class: 'wrap' }, route.communities.join(' ')),
    html('td', { class: 'wrap' }, route.note));
  return html('table', {},
    html('thead', {}, html('tr', {}, COLUMNS.map(title => html('th', {}, title)))),
    html('tbody', {}, routes.map(row)));
}
