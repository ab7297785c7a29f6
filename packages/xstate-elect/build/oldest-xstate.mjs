import ts from 'typescript';

/** How many type arguments `StateMachine` takes in the oldest XState that we support. Later ones are optional. */
const ARGUMENTS = 14;

/** Declarations without the arguments that our own XState has added. To an older one, each machine would be `any`. */
export function forOldestXState(declarations) {
  const file = ts.createSourceFile('types.d.ts', declarations, ts.ScriptTarget.Latest);
  const cuts = [];
  const visit = (node) => {
    ts.forEachChild(node, visit);
    const isMachine = ts.isTypeReferenceNode(node) && /\bStateMachine$/.test(node.typeName.getText(file));
    if (isMachine) cuts.push([node.typeArguments[ARGUMENTS - 1].end, node.typeArguments.end]);
  };
  visit(file);
  return cuts.reduceRight((text, [from, to]) => text.slice(0, from) + text.slice(to), declarations);
}
