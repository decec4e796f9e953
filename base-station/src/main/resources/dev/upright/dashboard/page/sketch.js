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

function fillBelief(pen) {
  pen.fillStyle = colours.prediction;
  pen.globalAlpha = 0.3;
  pen.fill();
  pen.globalAlpha = 1;
}

const inkOf = (reading) => (isDriving(reading) ? colours.truth : colours.muted);

function cartPole(pen, { width, height, magnify }, plant, reading) {
  const { pose, predicted } = reading;
  const shown = magnify ? magnified : (angle) => angle;
  const unit = height / 90;
  // The track rises as the pole falls, so that a hanging one stays in view.
  const fall = Math.max(0, -Math.cos(pose.angle ?? 0));
  const y = height * (0.8 - 0.5 * fall);
  const length = height * 0.6;
  const x = (position) => width * (0.5 + 0.76 * clamp(position / plant.track_length, -0.55, 0.55));
  const tip = (position, angle, reach = length) => [
    x(position) + reach * Math.sin(angle),
    y - reach * Math.cos(angle),
  ];

  line(pen, colours.line, 3 * unit, [width * 0.06, y + 5 * unit], [width * 0.94, y + 5 * unit]);
  // The base stops predicting a plant that lies still, and its last guess would only mislead.
  if (predicted.angle !== null && isDriving(reading)) {
    const angle = wrap(predicted.angle);
    const spread = Math.min(NORMAL_95 * (reading.angle_deviation ?? Infinity), Math.PI);
    const [from, to] = [angle - spread, angle + spread].map((edge) => shown(edge) - Math.PI / 2);
    pen.beginPath();
    pen.moveTo(x(predicted.position), y);
    pen.arc(x(predicted.position), y, length * 1.16, from, to);
    fillBelief(pen);
    const end = tip(predicted.position, shown(angle), length * 1.16);
    line(pen, colours.prediction, 1.2 * unit, [x(predicted.position), y], end);
  }
  if (pose.angle === null) return;
  const ink = inkOf(reading);
  const pivot = [x(pose.position), y];
  const end = tip(pose.position, shown(wrap(pose.angle)));
  pen.fillStyle = ink;
  pen.beginPath();
  pen.roundRect(pivot[0] - 13 * unit, y - 2 * unit, 26 * unit, 11 * unit, 3 * unit);
  pen.fill();
  line(pen, ink, 2.4 * unit, pivot, end);
  disc(pen, ink, end, 3.6 * unit);
  disc(pen, colours.well, [pivot[0], y + 2 * unit], 1.5 * unit);
}

/** A linear plant has no shape, so its judged state is a needle between the bounds it must keep. */
function gauge(pen, { width, height, holdAngle }, reading) {
  const unit = height / 90;
  const y = height * 0.62;
  const x = (value) => width * (0.5 + (0.88 / Math.PI) * Math.atan(value / holdAngle));
  const tick = (colour, thickness, value, reach) =>
    line(pen, colour, thickness * unit, [x(value), y - reach * unit], [x(value), y + reach * unit]);

  line(pen, colours.line, 3 * unit, [width * 0.06, y], [width * 0.94, y]);
  for (const bound of [-holdAngle, holdAngle]) tick(colours.muted, 1, bound, 7);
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

export function sketch(pen, view, plant, reading) {
  if (plant.track_length === null) gauge(pen, view, reading);
  else cartPole(pen, view, plant, reading);
}
