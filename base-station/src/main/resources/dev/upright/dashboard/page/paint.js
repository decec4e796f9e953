// What the canvases share.

const NAMES = ['well', 'line', 'text', 'muted', 'truth', 'prediction', 'uplink', 'downlink', 'bad'];

/** The theme's colours, kept up to date. */
export const colours = {};

function readColours() {
  const style = getComputedStyle(document.documentElement);
  for (const name of NAMES) colours[name] = style.getPropertyValue(`--${name}`).trim();
}
readColours();
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', readColours);

export const FONT = '11px system-ui, "Liberation Sans", sans-serif';

/** Standard deviations to each side of a 95% interval. */
export const NORMAL_95 = 1.96;

export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Clears a canvas of this size in CSS pixels, and returns a context that draws in those. */
export function blank(canvas, width, height) {
  const [columns, rows] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== columns || canvas.height !== rows) {
    canvas.width = columns;
    canvas.height = rows;
  }
  const pen = canvas.getContext('2d');
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return pen;
}
