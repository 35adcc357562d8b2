import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LotstreamError, codeOf } from '../domain/errors/index.js';

const START_MS = 120_000;
const STOP_MS = 15_000;

/** A Java server that outlives us, with a folder of its own for its data, its log and its process id. */
export class Daemon {
  private readonly pidFile: string;
  private readonly logFile: string;

  constructor(
    readonly title: string,
    readonly folder: string,
  ) {
    this.pidFile = join(folder, 'pid');
    this.logFile = join(folder, 'server.log');
  }

  /** Process ids are used again, so ours is known by a mark in its command line. */
  get pid(): number | undefined {
    if (!existsSync(this.pidFile)) return undefined;
    const [pid, mark] = readFileSync(this.pidFile, 'utf8').trim().split(' ');
    return mark && commandLine(Number(pid)).includes(mark) ? Number(pid) : undefined;
  }

  async start(javaArgs: readonly string[]): Promise<void> {
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const mark = `-Dlotstream.daemon=${randomUUID()}`;
    const log = openSync(this.logFile, 'a');
    const child = spawn('java', [mark, ...javaArgs], {
      cwd: this.folder,
      detached: true,
      stdio: ['ignore', log, log],
    });
    closeSync(log);
    if (child.pid) writeFileSync(this.pidFile, `${child.pid} ${mark}\n`);
    await once(child, 'spawn');
    child.unref();
  }

  async waitUntil(answers: () => Promise<boolean>): Promise<void> {
    const deadline = Date.now() + START_MS;
    while (!(await answers())) {
      await sleep(100);
      // Asked twice, as a command line reads empty for a moment while the Java launcher replaces itself.
      if (!this.pid && !(await sleep(200).then(() => this.pid))) {
        throw new LotstreamError(`The ${this.title} stopped while starting. See ${this.logFile}`);
      }
      if (Date.now() > deadline) {
        throw new LotstreamError(
          `The ${this.title} did not answer in ${START_MS / 1000} s. See ${this.logFile}`,
        );
      }
    }
  }

  /** Resolves, when the process is gone, to whether it was running. One that will not stop is killed. */
  async stop(signal: 'SIGTERM' | 'SIGKILL'): Promise<boolean> {
    const wasRunning = this.signal(signal);
    const deadline = Date.now() + STOP_MS;
    while (this.pid) {
      if (Date.now() > deadline) this.signal('SIGKILL');
      await sleep(25);
    }
    rmSync(this.pidFile, { force: true });
    return wasRunning;
  }

  private signal(signal: NodeJS.Signals): boolean {
    const { pid } = this;
    try {
      return pid !== undefined && process.kill(pid, signal);
    } catch (error) {
      if (codeOf(error) === 'ESRCH') return false;
      throw error;
    }
  }
}

function commandLine(pid: number): string {
  if (process.platform !== 'linux') {
    return spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)], { encoding: 'utf8' }).stdout;
  }
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}
