export { type GetNameInput, type GetNameOptions, getName, getNameMachine, type NameResult } from './get-name';
export {
  type Drawn,
  drawName,
  hasFreeName,
  nameIn,
  nameKey,
  namesIn,
  namesSchema,
  type Pool,
  PoolExhaustedError,
  poolSpace,
  refuseSize,
  sizeSchema,
} from './pool';
