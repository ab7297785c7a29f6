import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { run } from './installed';

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  target: 'ES2023',
  module: 'NodeNext',
  jsx: 'react-jsx',
};

/** Type-checks a folder of the installed project, and returns the complaints. */
export async function compile(folder: string, more: object = {}): Promise<string> {
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { ...compilerOptions, ...more } }));
  // Not through npx, whose own warnings would pass for complaints.
  const tsc = createRequire(join(folder, 'tsconfig.json')).resolve('typescript/bin/tsc');
  const { stdout, stderr } = await run(folder, process.execPath, [tsc, '-p', '.']).catch((failure) => failure);
  return stdout + stderr;
}
