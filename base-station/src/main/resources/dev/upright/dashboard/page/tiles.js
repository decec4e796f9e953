// The grid of plants. Each is a radio button, so the arrow keys move the selection.

import { $, setText, setTone } from './dom.js';
import { causes, ofPlant } from './health.js';
import { blank } from './paint.js';
import { sketch } from './sketch.js';

export class Tiles {
  #tiles = [];
  #visible = new Set();
  #watcher = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) {
      if (isIntersecting) this.#visible.add(target);
      else this.#visible.delete(target);
    }
  });

  constructor(onSelect) {
    $('tiles').addEventListener('change', (event) => onSelect(Number(event.target.value)));
  }

  open(cell, selected) {
    this.#watcher.disconnect();
    this.#visible.clear();
    this.#tiles = cell.plants.map((plant, index) => {
      const tile = $('tile').content.firstElementChild.cloneNode(true);
      const [input, canvas, name, state] = tile.children;
      Object.assign(input, { value: index, checked: index === selected });
      setText(name, plant.name);
      this.#watcher.observe(tile);
      return { tile, canvas, state, plant };
    });
    const count = cell.plants.length;
    $('tiles').dataset.size = count <= 6 ? 'few' : count <= 40 ? 'some' : 'many';
    $('tiles').replaceChildren(...this.#tiles.map(({ tile }) => tile));
  }

  draw(readings) {
    const { clientWidth: width, clientHeight: height } = this.#tiles[0].canvas;
    const view = { width, height, magnify: $('magnify').checked };
    this.#tiles.forEach(({ tile, canvas, state, plant }, index) => {
      const reading = readings[index];
      const { word, tone } = ofPlant(reading);
      setText(state, word);
      setTone(tile, tone);
      if (this.#visible.has(tile)) {
        tile.title = causes(reading);
        sketch(blank(canvas, width, height), view, plant, reading);
      }
    });
  }
}
