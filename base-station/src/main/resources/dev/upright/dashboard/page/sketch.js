// Draws one plant, over the base's prediction of it.

import { isDriving } from './health.js';
import { NORMAL_95, clamp, colours } from './paint.js';

const GAIN = 20;
const KNEE = 0.015;

/** A held pole leans too little to see. This stretches small angles, and leaves hanging as it is. */
function magnified(angle) {
  const size = Math.abs(angle);
  const rest = (Math.PI - GAIN * KNEE) / (Math.PI - KNEE);
  return Math.sign(angle) * (size < KNEE ? GAIN * size : GAIN * KNEE + rest * (size - KNEE));
}

const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

/** Enough evenly spaced values to draw a smooth arc through. */
const between = (from, to) => Array.from({ length: 25 }, (_, i) => from + ((to - from) * i) / 24);

function line(pen, colour, width, ...points) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.lineCap = 'round';
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
  pen.stroke();
}

function disc(pen, colour, [x, y], radius) {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/** Points from below at where a plant is to be held. */
function mark(pen, [x, y], unit) {
  line(pen, colours.prediction, 1.5 * unit, [x - 4 * unit, y + 16 * unit], [x, y + 11 * unit], [x + 4 * unit, y + 16 * unit]);
}

function fillBelief(pen) {
  pen.fillStyle = colours.prediction;
  pen.globalAlpha = 0.3;
  pen.fill();
  pen.globalAlpha = 1;
}

const inkOf = (reading) => (isDriving(reading) ? colours.truth : colours.muted);

/** How far down a pole hangs, from 0 to 1. Its mount rises by this, so that it stays in view. */
const fall = (pose) => Math.max(0, -Math.cos(pose.angle ?? 0));

// A mount draws what carries a pole. Its point() is at some reach along the pole, from 0 at the pivot to 1 at the tip.

function cart(pen, { width, height }, plant, pose) {
  const unit = height / 90;
  const y = height * (0.8 - 0.5 * fall(pose));
  const length = height * 0.6;
  const x = (position) => width * (0.5 + 0.76 * clamp(position / plant.track_length, -0.55, 0.55));
  return {
    point: (position, angle, reach) => [x(position) + reach * length * Math.sin(angle), y - reach * length * Math.cos(angle)],
    drawFrame() {
      line(pen, colours.line, 3 * unit, [width * 0.06, y + 5 * unit], [width * 0.94, y + 5 * unit]);
    },
    drawCarrier(ink) {
      pen.fillStyle = ink;
      pen.beginPath();
      pen.roundRect(x(pose.position) - 13 * unit, y - 2 * unit, 26 * unit, 11 * unit, 3 * unit);
      pen.fill();
    },
  };
}

/** Seen from a little above and to the left, so that the pole does not hide the arm at position 0. */
function arm(pen, { width, height }, plant, pose) {
  const unit = height / 90;
  const radius = Math.min(width * 0.3, height * 0.42);
  const length = height * 0.5;
  const tilt = 0.3;
  const aside = 0.6;
  const hub = [width / 2, height * (0.72 - 0.45 * fall(pose))];
  // The pole leans along the tangent of the arm's circle.
  const point = (position, angle, reach) => {
    const [sin, cos] = [Math.sin(position + aside), Math.cos(position + aside)];
    const lean = reach * length * Math.sin(angle);
    return [hub[0] + radius * sin + lean * cos, hub[1] + tilt * (radius * cos - lean * sin) - reach * length * Math.cos(angle)];
  };
  return {
    point,
    drawFrame() {
      const range = Math.min(Math.PI, (plant.track_length ?? Infinity) / 2);
      line(pen, colours.line, 2 * unit, ...between(-range, range).map((position) => point(position, 0, 0)));
      line(pen, colours.line, 12 * unit, [hub[0], hub[1] + 4 * unit], [hub[0], hub[1] + 16 * unit]);
    },
    drawCarrier(ink) {
      line(pen, ink, 3.4 * unit, hub, point(pose.position, 0, 0));
      disc(pen, ink, hub, 4 * unit);
      disc(pen, ink, point(pose.position, 0, 0), 3.4 * unit);
    },
  };
}

const pole = (mountOf) => (pen, view, plant, reading) => {
  const { pose, predicted } = reading;
  const shown = view.magnify ? magnified : (angle) => angle;
  const unit = view.height / 90;
  const { point, drawFrame, drawCarrier } = mountOf(pen, view, plant, pose);

  drawFrame();
  if (reading.set_point.position !== 0) mark(pen, point(reading.set_point.position, 0, 0), unit);
  // The base stops predicting a plant that lies still, and its last guess would only mislead.
  if (predicted.angle !== null && isDriving(reading)) {
    const angle = wrap(predicted.angle);
    const spread = Math.min(NORMAL_95 * (reading.angle_deviation ?? Infinity), Math.PI);
    const pivot = point(predicted.position, 0, 0);
    const tip = (at) => point(predicted.position, at, 1.16);
    pen.beginPath();
    for (const corner of [pivot, ...between(shown(angle - spread), shown(angle + spread)).map(tip)]) pen.lineTo(...corner);
    fillBelief(pen);
    line(pen, colours.prediction, 1.2 * unit, pivot, tip(shown(angle)));
  }
  if (pose.angle === null) return;
  const ink = inkOf(reading);
  const pivot = point(pose.position, 0, 0);
  const end = point(pose.position, shown(wrap(pose.angle)), 1);
  drawCarrier(ink);
  line(pen, ink, 2.4 * unit, pivot, end);
  disc(pen, ink, end, 3.6 * unit);
  disc(pen, colours.well, pivot, 1.3 * unit);
};

/** Any plant can be drawn as its judged state: a needle between the bounds it must keep. */
function gauge(pen, { width, height }, { hold_angle: holdAngle }, reading) {
  const unit = height / 90;
  const y = height * 0.62;
  const target = reading.set_point.angle;
  const x = (value) => width * (0.5 + (0.88 / Math.PI) * Math.atan((value - target) / holdAngle));
  const tick = (colour, thickness, value, reach) =>
    line(pen, colour, thickness * unit, [x(value), y - reach * unit], [x(value), y + reach * unit]);

  line(pen, colours.line, 3 * unit, [width * 0.06, y], [width * 0.94, y]);
  for (const bound of [target - holdAngle, target + holdAngle]) tick(colours.muted, 1, bound, 7);
  const { angle } = reading.predicted;
  if (angle !== null) {
    const spread = NORMAL_95 * (reading.angle_deviation ?? Infinity);
    pen.beginPath();
    pen.rect(x(angle - spread), y - 18 * unit, x(angle + spread) - x(angle - spread), 36 * unit);
    fillBelief(pen);
    tick(colours.prediction, 1.2, angle, 18);
  }
  if (reading.pose.angle !== null) disc(pen, inkOf(reading), [x(reading.pose.angle), y], 5 * unit);
}

const SHAPES = new Map([
  ['cart-pole', pole(cart)],
  ['furuta', pole(arm)],
]);

export function sketch(pen, view, plant, reading) {
  (SHAPES.get(plant.shape) ?? gauge)(pen, view, plant, reading);
}
