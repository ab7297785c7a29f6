// Builds dist and statecharts. It is also `prepare`, so it writes nothing to stdout, where `npm pack --json` reports.
import { spawnSync } from 'node:child_process';
import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ENTRIES } from './entries.mjs';
import { toJson } from './statecharts/json.mjs';

process.chdir(fileURLToPath(new URL('../../..', import.meta.url)));

// The flags of the npm command that runs `prepare` must not apply to the commands that it starts.
const inherited = /^npm_config_(global|prefix|location|dry_run|json)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));

function run(command) {
  const { status } = spawnSync(command, { shell: true, env, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// For a git URL, npm runs `prepare` twice in a clone that it then throws away. Once is enough.
const BUILT = 'node_modules/.built-for-npm';
if (existsSync(BUILT)) process.exit(0);

// In such a clone npm has installed at most the root's dependencies, and never those of the workspace.
if (!existsSync('node_modules/.modules.yaml')) run('npm run --silent setup');

for (const output of ['dist', 'statecharts']) rmSync(output, { recursive: true, force: true });
run('node node_modules/tsup/dist/cli-default.js --config packages/xstate-elect/build/tsup.config.ts');

// TypeScript can name a type in a user's declarations only through an entry that it has loaded.
for (const [types, script] of [
  ['d.ts', 'js'],
  ['d.cts', 'cjs'],
]) {
  for (const entry of ENTRIES.filter((name) => name !== 'index')) {
    appendFileSync(`dist/${entry}.${types}`, `import './index.${script}';\n`);
  }
}

// It needs TypeScript, which may have been installed only just now.
const { forOldestXState } = await import('./oldest-xstate.mjs');
for (const file of readdirSync('dist').filter((name) => /\.d\.c?ts$/.test(name))) {
  writeFileSync(`dist/${file}`, forOldestXState(readFileSync(`dist/${file}`, 'utf8')));
}

const { bundleCli } = await import('../../../apps/cli/bundle.mjs');
cpSync(dirname(bundleCli()), 'dist/cli', { recursive: true });
chmodSync('dist/cli', 0o755);
chmodSync('dist/cli/main.js', 0o755);

run('node node_modules/vite/bin/vite.js build apps/playground --outDir ../../dist/playground --logLevel warn');

mkdirSync('statecharts');
for (const machine of Object.values(await import('../../../dist/machines.js'))) {
  writeFileSync(`statecharts/${machine.id}.json`, toJson(machine));
}

// pnpm keeps a package's own dependencies in its hoisted folder.
const bundled = {
  'packages/communicate': ['nanoid'],
  'packages/transports': ['pure-rand', 'ws'],
  'apps/cli': ['prom-client', 'parse-duration', 'json5'],
  'node_modules/.pnpm': ['@opentelemetry/api', 'tdigest', 'bintrees'],
};
const licenceIn = (folder) =>
  readFileSync(`${folder}/${readdirSync(folder).find((file) => /^license(\.md)?$/i.test(file))}`);
const licences = Object.entries(bundled).flatMap(([folder, names]) =>
  names.map((name) => `${name}\n\n${licenceIn(`${folder}/node_modules/${name}`)}`),
);
writeFileSync('dist/THIRD-PARTY-LICENSES', licences.join('\n'));

if (process.env._PACOTE_NO_PREPARE_) writeFileSync(BUILT, '');
