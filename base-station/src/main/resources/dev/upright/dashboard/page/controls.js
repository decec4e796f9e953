// The buttons and the slider of a live cell.

import { Refused, post } from './api.js';
import { $, setMessage, setText } from './dom.js';

const NOTICE_MS = 10000;

/** After the visitor moves the slider, frames that are already on their way must not move it back. */
const SLIDER_GRACE_MS = 1500;

export class Controls {
  #cell;
  #plant;
  #noticeTimer;
  #slidAt = -Infinity;

  constructor() {
    const order = (name, plant) => this.#send('order', { plant, order: name });
    const push = (direction, plant) => this.#send('push', { plant, direction });
    const clicks = {
      'stop-all': () => order('stop', 'all'),
      'arm-all': () => order('arm', 'all'),
      'push-all': () => push('right', 'all'),
      stop: () => order('stop', this.#plant.name),
      arm: () => order('arm', this.#plant.name),
      'swing-up': () => order('swing-up', this.#plant.name),
      'push-left': () => push('left', this.#plant.name),
      'push-right': () => push('right', this.#plant.name),
      restart: () => this.#send('method', { scheduler: $('scheduler').value, predictor: $('predictor').value }),
    };
    for (const [id, click] of Object.entries(clicks)) $(id).addEventListener('click', click);
    for (const preset of this.#presets()) {
      preset.addEventListener('click', () => this.#send('method', { ...preset.dataset }));
    }
    $('set-point').addEventListener('submit', (event) => {
      event.preventDefault();
      // The base reads the text as it reads a scenario's, units and all.
      const value = `[${$('set-point-value').value.replace(/[[\]]/g, '')}]`;
      this.#send('order', { plant: this.#plant.name, order: 'set-point', value });
    });
    $('extra-loss').addEventListener('input', () => {
      this.#slidAt = performance.now();
      this.#showLoss();
    });
    $('extra-loss').addEventListener('change', () => this.#send('loss', { loss: $('extra-loss').value / 100 }));
    addEventListener('keydown', (event) => {
      if (event.key === 'Escape' && !event.repeat && !$('orders').hidden) clicks['stop-all']();
    });
  }

  open(cell) {
    this.#cell = cell;
    const { controls } = cell;
    for (const id of ['orders', 'plant-orders', 'set-point', 'experiment']) $(id).hidden = controls === null;
    if (controls === null) return;
    $('method').disabled = controls.method_refusal !== '';
    $('loss').disabled = controls.loss_refusal !== '';
    $('push-all').disabled = !cell.plants.some((plant) => plant.pushes);
    setMessage($('refusal'), controls.method_refusal);
    for (const kind of ['scheduler', 'predictor']) {
      $(kind).replaceChildren(...controls[`${kind}s`].map((name) => new Option(name, name, false, name === cell[kind])));
    }
    for (const preset of this.#presets()) {
      const { scheduler, predictor } = preset.dataset;
      preset.setAttribute('aria-pressed', scheduler === cell.scheduler && predictor === cell.predictor);
    }
  }

  show(selected, reading, status) {
    this.#plant = this.#cell.plants[selected];
    this.#showSetPoint(reading.set_point);
    $('push-left').hidden = $('push-right').hidden = !this.#plant.pushes;
    $('swing-up').hidden = !this.#plant.swings;
    if (performance.now() - this.#slidAt > SLIDER_GRACE_MS) {
      $('extra-loss').value = 100 * status.extra_loss;
      this.#showLoss();
    }
  }

  #showSetPoint({ position, angle }) {
    const { set_point: outputs, angle_name: angleName } = this.#plant;
    $('set-point').hidden = outputs.length === 0;
    setText($('set-point-label'), `Set-point (${outputs.map(({ name, unit }) => (unit ? `${name}, ${unit}` : name)).join(' ')})`);
    const figure = (value) => Number(value.toPrecision(4));
    setText($('set-point-now'), position === null ? `now ${angleName} = ${figure(angle)}` : `now ${Number(position.toFixed(4))}`);
  }

  #presets() {
    return document.querySelectorAll('[data-scheduler]');
  }

  #showLoss() {
    setText($('extra-loss-text'), `${$('extra-loss').value}%`);
  }

  async #send(action, body) {
    clearTimeout(this.#noticeTimer);
    setMessage($('notice'), '');
    try {
      await post(action, body);
    } catch (error) {
      setMessage($('notice'), error instanceof Refused ? error.message : 'the base did not answer, so that may not have been done');
      this.#noticeTimer = setTimeout(() => setMessage($('notice'), ''), NOTICE_MS);
    }
  }
}
