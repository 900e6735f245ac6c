// The child processes of a benchmark: starting them, waiting for what they print, measuring their memory, and making
// sure that none outlives the run.
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

const KEPT_OUTPUT = 4000;
const MEMORY_POLL_MS = 50;
const STOP_GRACE_MS = 3000;

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

export interface Finished {
  seconds: number;
  peakBytes?: number;
  /** The end of what it printed. */
  output: string;
}

export interface ChildOptions {
  cwd?: string;
  /** What it reads as its standard input. */
  stdin?: Readable;
  /** A file descriptor for its standard output, or 'stream' to read it from `stdout`. */
  stdout?: number | 'stream';
}

export class Child {
  readonly #process: ChildProcess;
  readonly #label: string;
  readonly #start = performance.now();
  /** Resolves to how it ended, or to '' for success. */
  readonly #ended: Promise<string>;
  #output = '';

  constructor(command: string, args: string[], { cwd, stdin, stdout }: ChildOptions = {}) {
    this.#label = [command, ...args].join(' ');
    const child = spawn(command, args, {
      cwd,
      stdio: [stdin ?? 'ignore', typeof stdout === 'number' ? stdout : 'pipe', 'pipe'],
    });
    this.#process = child;
    running.add(child);
    const keep = (chunk: Buffer): void => {
      this.#output = (this.#output + chunk.toString()).slice(-KEPT_OUTPUT);
    };
    child.stderr?.on('data', keep);
    if (stdout === undefined) child.stdout?.on('data', keep);
    this.#ended = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on(stdout === 'stream' ? 'exit' : 'close', (code: number | null, signal: string | null) =>
        resolve(code === 0 ? '' : (signal ?? `exit status ${code}`)),
      );
    }).finally(() => running.delete(child));
  }

  get stdout(): Readable {
    if (!this.#process.stdout) throw new Error(`${this.#label} writes to a file`);
    return this.#process.stdout;
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  /** The end of what it has printed. */
  get output(): string {
    return this.#output;
  }

  get alive(): boolean {
    return running.has(this.#process);
  }

  /** Resident memory now, or the most that there has been. Known only on Linux. */
  residentBytes(kind: 'now' | 'peak'): number | undefined {
    try {
      const status = readFileSync(`/proc/${this.#process.pid}/status`, 'latin1');
      const match = (kind === 'peak' ? /VmHWM:\s*(\d+)/ : /VmRSS:\s*(\d+)/).exec(status);
      return match ? Number(match[1]) * 1024 : undefined;
    } catch {
      return undefined;
    }
  }

  /** Waits until it has printed something that matches. */
  async printed(pattern: RegExp): Promise<RegExpExecArray> {
    for (;;) {
      const match = pattern.exec(this.#output);
      if (match) return match;
      if (!this.alive) throw this.#failure((await this.#ended) || 'it ended early');
      await sleep(20);
    }
  }

  /** Waits for it to end, and throws if it failed. */
  async finished(): Promise<Finished> {
    let peakBytes: number | undefined;
    const poll = setInterval(() => (peakBytes = this.residentBytes('peak') ?? peakBytes), MEMORY_POLL_MS);
    const problem = await this.#ended;
    clearInterval(poll);
    if (problem) throw this.#failure(problem);
    return { seconds: (performance.now() - this.#start) / 1000, peakBytes, output: this.#output };
  }

  signal(signal: NodeJS.Signals): void {
    this.#process.kill(signal);
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<void> {
    this.#process.kill(signal);
    const timer = setTimeout(() => this.#process.kill('SIGKILL'), STOP_GRACE_MS);
    await this.#ended;
    clearTimeout(timer);
  }

  #failure(problem: string): Error {
    return new Error(`${this.#label} failed (${problem})\n${this.#output.trim()}`);
  }
}
