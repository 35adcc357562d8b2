import { UnavailableError } from '../../packages/streams/log/log.js';

export class Killed extends Error {}

/**
 * A simulated process. It stops at every step until it is resumed, and only one is ever let run, so the seed
 * alone decides how processes interleave.
 */
export class Process {
  /** The step it has stopped at. */
  at = 'start';
  hasEnded = false;
  isKilled = false;
  #goOn;
  #stopped;

  constructor(name, body) {
    this.name = name;
    new Promise((resolve) => (this.#goOn = resolve))
      .then(() => body(this))
      .finally(() => (this.hasEnded = true))
      .then(
        () => this.#stopped.resolve(),
        (error) => (this.isKilled ? this.#stopped.resolve() : this.#stopped.reject(error)),
      );
  }

  /** Called from inside the process. A killed one can never reach the log again. */
  async step(at) {
    if (this.isKilled) throw new Killed();
    this.at = at;
    const fault = await new Promise((resolve) => {
      this.#goOn = resolve;
      this.#stopped.resolve();
    });
    this.isKilled = fault === 'kill';
    if (fault === 'kill') throw new Killed();
    if (fault === 'outage') throw new UnavailableError('The log does not answer.');
  }

  /** Lets it run to its next step, or hits it where it stands with a `kill` or an `outage`. */
  resume(fault) {
    return new Promise((resolve, reject) => {
      this.#stopped = { resolve, reject };
      this.#goOn(fault);
    });
  }
}
