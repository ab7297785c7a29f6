import { writeFileSync } from 'node:fs';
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
  const { stdout, stderr } = await run(folder, 'npx', ['--no', '--', 'tsc', '-p', '.']).catch((failure) => failure);
  return stdout + stderr;
}
