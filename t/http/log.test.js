import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const SCRIPT = `import { createLog } from '${import.meta.resolve('#lib/http/log.js')}';
  const log = createLog('info');
  for (let i = 0; i < 3000; i++) log.info('é' + i);
  log.flush();
  setTimeout(() => log.info('last'), 250);`;

const run = (stderr) =>
  spawnSync(process.execPath, ['--input-type=module', '-e', SCRIPT], {
    stdio: ['ignore', 'ignore', stderr],
    timeout: 20_000,
    killSignal: 'SIGKILL',
  });

describe('the log', () => {
  it('has every line, in order, once the process has ended', () => {
    const lines = run('pipe').stderr.toString().trimEnd().split('\n');
    assert.deepEqual(
      lines.map((line) => JSON.parse(line).msg),
      [...Array.from({ length: 3000 }, (_, i) => `é${i}`), 'last'],
    );
  });

  it('neither ends nor holds up a process when it cannot be written', () => {
    const readOnly = openSync(fileURLToPath(import.meta.url), 'r');
    try {
      assert.equal(run(readOnly).status, 0);
    } finally {
      closeSync(readOnly);
    }
  });
});
