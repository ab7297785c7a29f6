/** The fields of a machine's config that hold code or data and say nothing of its shape. */
const NOT_SHAPE = new Set(['context', 'input', 'output', 'params', 'types', 'schemas']);

function shapeOnly(key, value) {
  if (NOT_SHAPE.has(key)) return undefined;
  return typeof value === 'function' ? { type: value.name } : value;
}

/** A machine's config as plain JSON, with each action, guard and actor reduced to its name. */
export const toJson = (machine) => `${JSON.stringify(machine.config, shapeOnly, 2)}\n`;
