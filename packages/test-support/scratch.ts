import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Gives the run one folder outside the checkout, as `inject('scratch')`. Set TEST_SCRATCH to keep it between runs. */
export default function setup(project) {
  const kept = process.env.TEST_SCRATCH;
  if (kept) mkdirSync(kept, { recursive: true });
  const folder = kept || mkdtempSync(join(tmpdir(), 'xstate-elect-'));
  project.provide('scratch', folder);
  return () => {
    if (!kept) rmSync(folder, { recursive: true, force: true });
  };
}
