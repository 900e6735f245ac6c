// The server's log on standard error: lines of JSON, or plain lines on a terminal.
import { type Logger, pino } from 'pino';
import { excerpt } from '../rdf/valid-terms.js';
import { LogOutput } from './log-output.js';
import type { Settings } from './settings.js';

interface Line {
  level: string;
  time: number;
  msg: string;
  method?: string;
  path?: string;
  status?: number;
  ms?: number;
  code?: string;
  err?: { stack?: string };
}

export function readableLine(json: string): string {
  const { level, time, msg, method, path = '', status, ms, code, err } = JSON.parse(json) as Line;
  const event = method ? `${status ?? '---'} ${method} ${excerpt(path)} ${ms} ms ${code ?? ''}` : msg;
  const clock = new Date(time).toTimeString().slice(0, 8);
  return `${clock} ${level === 'info' ? '' : `${level}: `}${event.trimEnd()}\n${err?.stack ? `${err.stack}\n` : ''}`;
}

let sharedOutput: { write(line: string): void } | undefined;

export function createLog(level: Settings['log_level']): Logger {
  sharedOutput ??= process.stderr.isTTY
    ? { write: (line) => process.stderr.write(readableLine(line)) }
    : new LogOutput();
  return pino({ level, base: undefined, formatters: { level: (label) => ({ level: label }) } }, sharedOutput);
}
