import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run } from '../package/installed';
import { entriesOf, releases, useVersions } from './releases';

// Each test lists what the release has as lines of text. Today's list may be longer, and must lack none of them.
function expectKept(released, current, sample) {
  expect(released).toContain(sample);
  expect(released.filter((line) => !current.includes(line))).toEqual([]);
}

/** The id of a machine's config or a statechart's JSON, and the path of each state. */
function statesOf({ id, states = {} }, path = `#${id}`) {
  return [path, ...Object.entries(states).flatMap(([name, state]) => statesOf(state, `${path}.${name}`))];
}

/** Runs in the version's project. */
const LIST_EXPORTS = `
  const lines = [];
  for (const specifier of process.argv.slice(1)) {
    for (const [how, entry] of [['import', await import(specifier)], ['require', require(specifier)]]) {
      for (const [name, value] of Object.entries(entry)) lines.push([how, specifier, name, typeof value].join(' '));
    }
  }
  console.log(JSON.stringify(lines));`;

/** What a command's help says that it takes: each flag, whether it has a value, its choices and its variable. */
async function optionsOf({ project, cli }, command) {
  const { stdout } = await run(project, process.execPath, [cli, ...command, '--help']);
  const options = stdout.split(/^ {2}(?=-)/m).slice(1);
  const lines = options.flatMap((option) => {
    const [, flags, value] = /^((?:-\w, )?--[\w-]+)( <)?/.exec(option);
    const choices = /choices:((?:\s+"[^"]+",?)+)/.exec(option)?.[1].match(/"[^"]+"/g) ?? [];
    const variables = option.match(/(?<=env:\s+)\w+/g) ?? [];
    const details = [value ? 'takes a value' : 'stands alone', ...choices, ...variables];
    return flags.split(', ').flatMap((flag) => details.map((detail) => [...command, flag, detail].join(' ')));
  });
  const commands = stdout.split('\nCommands:\n')[1]?.match(/(?<=^ {2})(?!help\b)\w\S*/gm) ?? [];
  for (const name of commands) lines.push(name, ...(await optionsOf({ project, cli }, [...command, name])));
  return lines;
}

describe.each(releases)('what $name publishes', (release) => {
  const { old, today } = useVersions(release);
  const inBoth = (list) => Promise.all([old, today].map(list));

  test('every exported value is there, by import and by require', async () => {
    const specifiers = entriesOf(old).map(({ specifier }) => specifier);
    const [released, current] = await inBoth(async ({ project }) => {
      const program = `(async () => { ${LIST_EXPORTS} })()`;
      return JSON.parse((await run(project, process.execPath, ['-e', program, ...specifiers])).stdout);
    });
    expectKept(released, current, 'require xstate-elect/node fileStorage function');
  });

  test('every machine keeps its id and its states', async () => {
    const [released, current] = await inBoth(({ require }) =>
      Object.entries(require('xstate-elect/machines')).flatMap(([name, machine]) =>
        statesOf(machine.config).map((state) => `${name} ${state}`),
      ),
    );
    expectKept(released, current, 'leadershipMachine #leadership.inOffice.holding.leading');
  });

  test('every statechart is at the same path, with its id and its states', async () => {
    const files = readdirSync(join(old.project, 'statecharts'));
    const [released, current] = await inBoth(({ require }) =>
      files.flatMap((file) => statesOf(require(`xstate-elect/statecharts/${file}`)).map((state) => `${file} ${state}`)),
    );
    expectKept(released, current, 'election.json #election.electing');
  });

  test('the command line has every command, flag, choice and variable', async () => {
    const [released, current] = await inBoth((version) => optionsOf(version, []));
    expectKept(released, current, 'serve --protocol "paper"');
  });
});
