import { readFileSync } from 'node:fs';
import type { AnyStateMachine } from 'xstate';
import * as exported from '../../src/machines';
import { toCallGraph, toJson, toMermaid } from './describe';

export const root = new URL('../../../../', import.meta.url);
export const machines: AnyStateMachine[] = Object.values(exported).sort((a, b) => a.id.localeCompare(b.id, 'en'));

const fenced = (diagram: string): string => `\`\`\`mermaid\n${diagram}\n\`\`\``;

const gallery = (): string =>
  [
    '# Statecharts',
    '`npm run statecharts` draws this page from the machines. [Architecture](architecture.md) says how they fit together.',
    ...machines.flatMap((machine) => [
      `## ${machine.id}`,
      `[JSON for Stately's editor](../statecharts/${machine.id}.json)`,
      fenced(toMermaid(machine)),
    ]),
  ].join('\n\n');

/** Every file that is made from the machines, by its path in the repository. */
export function generated(): Map<string, string> {
  const architecture = readFileSync(new URL('docs/architecture.md', root), 'utf8');
  return new Map([
    ['docs/statecharts.md', `${gallery()}\n`],
    ['docs/architecture.md', architecture.replace(/```mermaid\n[^`]*```/, fenced(toCallGraph(machines)))],
    ...machines.map((machine) => [`statecharts/${machine.id}.json`, toJson(machine)] as const),
  ]);
}
