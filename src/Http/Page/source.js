// The file that the user chose: its upload, and its columns as the options read them.

import { call } from "./api.js";
import { clearColumns, showColumns } from "./columns.js";
import { count, find } from "./dom.js";

const reading = find("reading", HTMLElement);

export class Source {
  #abandon = new AbortController();
  /** @type {{input: string, done: Promise<boolean>} | undefined} */
  #preview;
  data = "";

  /** @param {File} file */
  constructor(file) {
    this.file = file;
    reading.textContent = file.name;
    clearColumns();
  }

  get isAbandoned() {
    return this.#abandon.signal.aborted;
  }

  /** Stops its requests, whose errors are then to be ignored. */
  abandon() {
    this.#abandon.abort();
  }

  /** @param {number | undefined} mostBytes */
  async upload(mostBytes) {
    const { name, size } = this.file;
    if (size === 0) throw new Error(`${name} is empty.`);
    if (mostBytes && size > mostBytes)
      throw new Error(`${name} is larger than the ${mostBytes / 2 ** 20} MB that this server takes.`);
    /** @type {{data: string}} */
    const answer = await this.#post("Sending", "/uploads", this.file);
    this.data = answer.data;
  }

  /**
   * Shows the columns, unless they are shown as these input options read them.
   * @param {unknown} input
   * @returns {Promise<boolean>} Whether a new formula was proposed while the caller waited.
   */
  preview(input) {
    const text = JSON.stringify(input ?? {});
    if (this.#preview?.input === text) return this.#preview.done;
    const earlier = this.#preview?.done.catch(() => false) ?? Promise.resolve();
    const preview = { input: text, done: earlier.then(() => this.#read(input)) };
    const settle = () => {
      preview.done = Promise.resolve(false);
    };
    this.#preview = preview;
    preview.done.then(settle, settle);
    return preview.done;
  }

  /** @param {unknown} input */
  async #read(input) {
    /** @type {Table} */
    const table = await this.#post("Reading", "/columns", { data: this.data, input });
    const size = `${count(table.rows, "row")} and ${count(table.columns.length, "column")}`;
    reading.textContent = [`${this.file.name} has ${size}.`, ...table.notes].join(" ");
    return showColumns(table);
  }

  /**
   * @template T
   * @param {string} doing
   * @param {string} route
   * @param {Blob | object} body
   * @returns {Promise<T>}
   */
  async #post(doing, route, body) {
    this.#abandon.signal.throwIfAborted();
    reading.textContent = `${doing} ${this.file.name}…`;
    try {
      return await call("POST", route, body, this.#abandon.signal);
    } finally {
      if (!this.isAbandoned) reading.textContent = this.file.name;
      this.#abandon.signal.throwIfAborted();
    }
  }
}
