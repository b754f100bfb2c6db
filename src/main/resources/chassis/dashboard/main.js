// Starts the feeds, and draws the panels whenever the model or the user's choice has changed.

import * as bindings from './bindings.js';
import * as drawing from './drawing.js';
import * as events from './events.js';
import * as faults from './faults.js';
import { startFeeds } from './feeds.js';
import * as frame from './frame.js';
import { answers } from './model.js';
import * as search from './search.js';
import * as sessions from './sessions.js';
import * as tiles from './tiles.js';
import * as trends from './trends.js';

/** Answers that arrive within this time are drawn together. */
const GATHER_MILLIS = 120;

// The faults come before the drawing because they choose the node that is selected at first.
const PANELS = [tiles, faults, drawing, trends, sessions, events, bindings];

let pending = null;

function render() {
  clearTimeout(pending);
  pending = null;
  frame.render();
  // While the node is gone the panels stand still, and show what the banner says they do.
  if (answers.layout.value && !answers.layout.error) {
    PANELS.forEach(panel => panel.render());
  }
}

function renderSoon() {
  pending ??= setTimeout(render, GATHER_MILLIS);
}

[frame, drawing, faults, sessions, events, search].forEach(part => part.start(render));
window.addEventListener('resize', renderSoon);
startFeeds(renderSoon);
