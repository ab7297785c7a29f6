import { readFileSync } from 'node:fs';
import type { AnyStateMachine } from 'xstate';
import { hostMachine, routeMachine, shardMachine, singletonMachine } from '../../../cluster-actors/src/index';
import { changeMachine } from '../../../replica/src/changes/change';
import { discoveryMachine } from '../../../replica/src/joining/discovery';
import { rollCallMachine } from '../../../replica/src/joining/roll-call';
import * as exported from '../../src/machines';
import { toCallGraph, toMermaid } from './describe';

export const root = new URL('../../../../', import.meta.url);
const byId = (a: AnyStateMachine, b: AnyStateMachine): number => a.id.localeCompare(b.id, 'en');

export const machines: AnyStateMachine[] = Object.values(exported).sort(byId);

/** These cannot run without the code that starts them, so they are drawn but not published. */
const internal = [
  hostMachine,
  routeMachine,
  shardMachine,
  singletonMachine,
  changeMachine,
  discoveryMachine,
  rollCallMachine,
];
const drawn = [...machines, ...internal].sort(byId);

const fenced = (diagram: string): string => `\`\`\`mermaid\n${diagram}\n\`\`\``;

const statechartsPage = (): string =>
  [
    '# Statecharts',
    '`npm run statecharts` draws this page from the machines. [Architecture](architecture.md) says how they fit together.',
    "Each that `xstate-elect/machines` exports is also at `xstate-elect/statecharts/NAME.json`, to paste into Stately's editor as the argument of `createMachine`.",
    ...drawn.flatMap((machine) => [`## ${machine.id}`, fenced(toMermaid(machine))]),
  ].join('\n\n');

/** Every page that is made from the machines, by its path in the repository. */
export function generated(): Map<string, string> {
  const architecture = readFileSync(new URL('docs/architecture.md', root), 'utf8');
  return new Map([
    ['docs/statecharts.md', `${statechartsPage()}\n`],
    ['docs/architecture.md', architecture.replace(/```mermaid\n[^`]*```/, fenced(toCallGraph(drawn)))],
  ]);
}
