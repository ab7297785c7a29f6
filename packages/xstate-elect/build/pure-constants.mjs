import { readFile } from 'node:fs/promises';
import ts from 'typescript';

const isCall = (node) => ts.isCallExpression(node) || ts.isNewExpression(node);
const runsOnImport = (node) => !ts.isFunctionLike(node) && (isCall(node) || ts.forEachChild(node, runsOnImport));

/**
 * An esbuild plugin. A page's bundler can drop an unused module of ours, but dist joins many modules in one file, and
 * there it cannot tell that building a machine or a schema has no effect. This marks each top-level constant as pure.
 */
export const pureConstants = {
  name: 'pure-constants',
  setup(build) {
    build.onLoad({ filter: /packages[\\/][\w-]+[\\/]src[\\/].*\.ts$/ }, async ({ path }) => {
      let contents = await readFile(path, 'utf8');
      const file = ts.createSourceFile(path, contents, ts.ScriptTarget.Latest);
      const values = file.statements
        .filter(ts.isVariableStatement)
        .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ initializer }) => initializer ?? []));
      for (const value of values.filter(runsOnImport).reverse()) {
        const marked = `/* @__PURE__ */ (() => (${value.getText(file)}))()`;
        contents = contents.slice(0, value.getStart(file)) + marked + contents.slice(value.end);
      }
      return { contents, loader: 'ts' };
    });
  },
};
