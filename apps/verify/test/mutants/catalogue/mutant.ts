/** The export `check` of ../checks.ts must find `rule` broken once the edits are made, and nothing broken before. */
export const mutant = (name, check, rule, ...edits) => ({ name, check, rule, edits });
